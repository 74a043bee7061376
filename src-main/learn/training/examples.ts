import { quote, UserError } from '../../base/errors.ts';
import { deviation } from '../../base/statistics.ts';
import type { ComputedValues } from '../../chem/calculation.ts';
import { type Composition, reducedFormula } from '../../chem/composition.ts';
import { element } from '../../chem/elements.ts';
import type { LabelValue } from '../../formats/records.ts';
import { type Split, splitByColumn, splitByGroups, splitByScaffolds } from '../evaluation/splits.ts';
import type { LabelRule } from '../model/label-rule.ts';
import { fitScaler } from '../model/scalers.ts';
import { encodeLabel, findClasses, isExtensive, sizeFactor, type Target } from '../model/targets.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { decideTotal } from './totals.ts';

/** An entry of a dataset, as training first meets it. */
export interface Candidate {
  readonly entry: number;
  readonly id: string;
  /** The key of its structure. */
  readonly structure: string;
  readonly composition: Composition;
  /** For each target. */
  readonly values: readonly (LabelValue | undefined)[];
  readonly splitLabel: LabelValue | undefined;
  /** Its scaffold, for a split that needs it. */
  readonly scaffold?: string;
  /** Only with per-site targets, which have no `values`. */
  readonly sites?: readonly Row[];
}

/** What is predicted and scored as one: a structure, or a site. */
export interface Row {
  readonly composition: Composition;
  /** For each target, in its unit or as the index of a class; NaN where missing. */
  readonly labels: readonly number[];
  /** The name of a network’s node or link. */
  readonly part?: string;
}

export interface Example extends Row, Pick<Candidate, 'entry' | 'id' | 'structure' | 'sites'> {
  readonly split: Split;
  /** For a model that learns all that a calculation gave. `energies` are those of the atoms, from another potential. */
  readonly computed?: Pick<ComputedValues, 'energy' | 'forces' | 'stress'> & {
    readonly energies?: Float64Array;
  };
}

/** Where a target's values come from. */
export interface TargetSource {
  readonly name: string;
  readonly unit: string | null;
  readonly rule?: LabelRule;
  readonly perSite?: boolean;
}

/** With this share of the training labels at zero and none below, zero is a bound that the quantity sits on. */
const FLOOR_SHARE = 0.05;

function floorOf(labels: readonly number[]): number | undefined {
  const known = labels.filter((label) => !Number.isNaN(label));
  const zeros = known.filter((label) => label === 0).length;
  return zeros >= Math.max(2, FLOOR_SHARE * known.length) && known.every((label) => label >= 0)
    ? 0
    : undefined;
}

export function rowsOf(example: Pick<Example, keyof Row | 'sites'>): readonly Row[] {
  return example.sites ?? [example];
}

export type SignalBaseline = 'lastValue' | 'historicalMean' | 'interpolation';

export interface Task {
  readonly targets: readonly Target[];
  readonly examples: readonly Example[];
  /** How the split was made, with "auto" decided. */
  readonly split: Exclude<TrainingSettings['split'], 'auto'>;
  /** What was decided about the targets, for the user. */
  readonly notices?: readonly string[];
  /** Rivals that only this kind of task has. Each gives an example's rows their values of one target. */
  readonly baselines?: Partial<
    Record<SignalBaseline, (example: Example, target: number) => readonly number[]>
  >;
}

export function chooseSplit(
  candidates: readonly Pick<Candidate, 'splitLabel'>[],
  { split, splitColumn, folds }: TrainingSettings,
): Task['split'] {
  const hasColumn = candidates.some(({ splitLabel }) => splitLabel !== undefined);
  if (split === 'column' && !hasColumn)
    throw new UserError(`No structure has the label ${quote(splitColumn)} to split by.`);
  if (split === 'column' && folds !== undefined)
    throw new UserError('Folds cannot be combined with a split by column.');
  if (split !== 'auto') return split;
  return hasColumn && folds === undefined ? 'column' : 'random';
}

type Splittable = Pick<Candidate, 'id' | 'composition' | 'splitLabel' | 'scaffold'>;

export function assignSplits(
  candidates: readonly Splittable[],
  split: Task['split'],
  settings: TrainingSettings,
): Split[] {
  const grouped = (noun: string, key: (candidate: Splittable) => string): Split[] =>
    splitByGroups(candidates.map(key), settings, noun);
  switch (split) {
    case 'column':
      return splitByColumn(
        candidates.map(({ splitLabel }) => splitLabel),
        settings.splitColumn,
        settings,
      );
    case 'random':
      return grouped('labelled structure', ({ id }) => id);
    case 'formula':
      return grouped('different formula', ({ composition }) => reducedFormula(composition));
    case 'scaffold':
      return splitByScaffolds(
        candidates.map(({ scaffold }) => scaffold ?? ''),
        settings,
      );
    case 'time':
      throw new UserError('Only a signal is split in time.');
    case 'system':
      return grouped('chemical system', ({ composition }) =>
        [...composition.keys()].sort((a, b) => a - b).join(),
      );
  }
}

export function labelsOf(examples: readonly Example[], target: number): number[] {
  return examples.flatMap(rowsOf).map(({ labels }) => labels[target]);
}

/** The same as the network learns them: a total is divided by its atoms. */
export function learnedLabelsOf(examples: readonly Example[], target: Target, index: number): number[] {
  return examples
    .flatMap(rowsOf)
    .map(({ labels, composition }) => labels[index] / sizeFactor(target, composition));
}

export function inSplit<T extends Example>(examples: readonly T[], wanted: Split): T[] {
  return examples.filter(({ split }) => split === wanted);
}

export function checkTrainable({ examples }: Task): void {
  const empty = (['train', 'val'] as const).find((split) => inSplit(examples, split).length === 0);
  if (empty !== undefined)
    throw new UserError(`No structure is left for the ${quote(empty)} split; choose another split.`);
}

function defineQuantity(
  { name, unit, perSite }: TargetSource,
  index: number,
  examples: readonly Example[],
  settings: TrainingSettings,
  known: readonly Target[],
): { target: Target; notice?: string } {
  const base = known.find((target) => target.name === name && target.unit === unit);
  const samples = examples
    .filter(({ split, labels }) => split !== 'test' && !Number.isNaN(labels[index]))
    .map(({ composition, labels }) => ({ composition, label: labels[index] }));
  const { extensive, notice } =
    perSite === true
      ? { extensive: false, notice: undefined }
      : decideTotal({ name, unit }, samples, settings, base);
  const unscaled = {
    name,
    unit,
    kind: 'regression',
    center: 0,
    scale: 1,
    perSite,
    ...(extensive && { extensive }),
  } as const;
  const training = learnedLabelsOf(inSplit(examples, 'train'), unscaled, index);
  const inherited = base?.kind === 'regression' && isExtensive(base) === extensive ? base : undefined;
  const { center, scale } = inherited ?? fitScaler(training, settings);
  const floor = floorOf(training) ?? (training.some((label) => label < 0) ? undefined : inherited?.floor);
  return { target: { ...unscaled, center, scale, floor }, notice };
}

/**
 * Splits the labelled candidates and fits the scalers on the training part. Excluded ones leave after the split, so
 * excluding a structure moves no other. `known` are the targets of a model that is being fine-tuned.
 */
export function defineTask(
  candidates: readonly Candidate[],
  sources: readonly TargetSource[],
  settings: TrainingSettings,
  known: readonly Target[] = [],
): Task {
  const classes = sources.map(({ name, rule, perSite }, index) => {
    if (perSite === true) return undefined;
    const values = candidates
      .map((candidate) => candidate.values[index])
      .filter((value) => value !== undefined);
    if (rule !== undefined && new Set(values).size < 2)
      throw new UserError(`${quote(name)} is the same for every structure; choose another threshold.`);
    return findClasses(name, values, rule ? 'classification' : settings.task);
  });
  const labelled = candidates
    .map((candidate) => ({
      ...candidate,
      labels: candidate.values.map((value, index) => encodeLabel(value, classes[index])),
    }))
    .filter((candidate) => rowsOf(candidate).some(({ labels }) => !labels.every(Number.isNaN)));
  const split = chooseSplit(labelled, settings);
  const splits = assignSplits(labelled, split, settings);
  const excluded = new Set(settings.exclude);
  const examples = labelled
    .map(({ entry, id, structure, composition, labels, sites }, index) => ({
      entry,
      id,
      structure,
      composition,
      labels,
      sites,
      split: splits[index],
    }))
    .filter(({ id }) => !excluded.has(id));

  const defined = sources.map((source, index) => {
    const { name, unit, rule } = source;
    if (labelsOf(inSplit(examples, 'train'), index).every(Number.isNaN))
      throw new UserError(`No structure of the training set has a value of ${quote(name)}.`);
    const ownClasses = classes[index];
    if (ownClasses === undefined) return defineQuantity(source, index, examples, settings, known);
    return {
      target: { name, unit, kind: 'classification' as const, classes: ownClasses, rule },
      notice: undefined,
    };
  });
  const notices = defined.flatMap(({ notice }) => notice ?? []);
  return { targets: defined.map(({ target }) => target), examples, split, notices };
}

/**
 * What each target's validation error is divided by before they are averaged to pick the best epoch. A single
 * target keeps its unit. Several are measured in their own spreads, whichever scaler the run uses.
 */
export function errorScales({ targets, examples }: Task): number[] {
  return targets.map(({ kind }, index) => {
    if (targets.length === 1 || kind === 'classification') return 1;
    return (
      deviation(labelsOf(inSplit(examples, 'train'), index).filter((label) => !Number.isNaN(label))) || 1
    );
  });
}

/** The elements of these examples, by atomic number. */
export function symbolsIn(examples: readonly Example[]): string[] {
  const numbers = new Set<number>();
  for (const { composition } of examples) for (const number of composition.keys()) numbers.add(number);
  return [...numbers].sort((a, b) => a - b).map((number) => element(number).symbol);
}
