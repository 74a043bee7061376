import { quote, UserError } from '../../base/errors.ts';
import { deviation } from '../../base/statistics.ts';
import { type Composition, reducedFormula } from '../../chem/composition.ts';
import type { LabelValue } from '../../formats/records.ts';
import { type Split, splitByColumn, splitByGroups } from '../evaluation/splits.ts';
import { fitScaler } from '../model/scalers.ts';
import { encodeLabel, findClasses, type Target } from '../model/targets.ts';
import type { TrainingSettings } from '../settings/settings.ts';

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
}

export interface Example extends Pick<Candidate, 'entry' | 'id' | 'structure' | 'composition'> {
  /** For each target, in its unit or as the index of a class; NaN where missing. */
  readonly labels: readonly number[];
  readonly split: Split;
}

export interface Task {
  readonly targets: readonly Target[];
  readonly examples: readonly Example[];
  /** How the split was made, with "auto" decided. */
  readonly split: Exclude<TrainingSettings['split'], 'auto'>;
}

function chooseSplit(
  candidates: readonly Candidate[],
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

function assignSplits(
  candidates: readonly Candidate[],
  split: Task['split'],
  settings: TrainingSettings,
): Split[] {
  const grouped = (noun: string, key: (candidate: Candidate) => string): Split[] =>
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
    case 'system':
      return grouped('chemical system', ({ composition }) =>
        [...composition.keys()].sort((a, b) => a - b).join(),
      );
  }
}

export function labelsOf(examples: readonly Example[], target: number): number[] {
  return examples.map(({ labels }) => labels[target]);
}

export function inSplit<T extends Example>(examples: readonly T[], wanted: Split): T[] {
  return examples.filter(({ split }) => split === wanted);
}

/**
 * Splits the labelled candidates and fits the scalers on the training part. Excluded ones leave after the split, so
 * excluding a structure moves no other. `known` are the targets of a model that is being fine-tuned.
 */
export function defineTask(
  candidates: readonly Candidate[],
  units: readonly (string | null)[],
  settings: TrainingSettings,
  known: readonly Target[] = [],
): Task {
  const classes = settings.targets.map((name, index) => {
    const values = candidates
      .map((candidate) => candidate.values[index])
      .filter((value) => value !== undefined);
    return findClasses(name, values, settings.task);
  });
  const labelled = candidates
    .map((candidate) => ({
      ...candidate,
      labels: candidate.values.map((value, index) => encodeLabel(value, classes[index])),
    }))
    .filter(({ labels }) => !labels.every(Number.isNaN));
  const split = chooseSplit(labelled, settings);
  const splits = assignSplits(labelled, split, settings);
  const excluded = new Set(settings.exclude);
  const examples = labelled
    .map(({ entry, id, structure, composition, labels }, index) => ({
      entry,
      id,
      structure,
      composition,
      labels,
      split: splits[index],
    }))
    .filter(({ id }) => !excluded.has(id));

  const targets = settings.targets.map((name, index): Target => {
    const training = labelsOf(inSplit(examples, 'train'), index);
    if (training.every(Number.isNaN))
      throw new UserError(`No structure of the training set has a value of ${quote(name)}.`);
    const [unit, ownClasses] = [units[index], classes[index]];
    if (ownClasses !== undefined) return { name, unit, kind: 'classification', classes: ownClasses };
    const learned = known.find(
      (target) => target.name === name && target.unit === unit && target.kind === 'regression',
    );
    return learned ?? { name, unit, kind: 'regression', ...fitScaler(training, settings) };
  });
  return { targets, examples, split };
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
