import { quote, UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { counted } from '../../base/text.ts';
import type { LabelValue } from '../../formats/records.ts';

export const SPLITS = ['train', 'val', 'test'] as const;
export type Split = (typeof SPLITS)[number];

export interface SplitShares {
  readonly valShare: number;
  readonly testShare: number;
  readonly splitSeed: number;
  readonly folds?: number;
  readonly fold?: number;
}

type Group = readonly number[];

export function shuffledGroups(keys: readonly (string | number)[], seed: number): Group[] {
  return new Random(seed).shuffled([...Map.groupBy(keys.keys(), (index) => keys[index]).values()]);
}

/** Takes groups off the end until they hold `wanted` examples: at least one group, and never the last `leave`. */
function takeGroups(groups: Group[], wanted: number, leave: number): number[] {
  const taken: Group[] = [];
  for (let count = 0; count < Math.max(1, Math.round(wanted)) && groups.length > leave;) {
    taken.push(groups.pop() ?? []);
    count += taken[taken.length - 1].length;
  }
  return taken.flat();
}

/** One of `folds` nearly equal parts. Each group, largest first, joins the smallest part. */
function groupsOfFold(groups: readonly Group[], folds: number, fold: number): Set<Group> {
  const sizes = new Array<number>(folds).fill(0);
  const inFold = new Set<Group>();
  for (const group of groups.toSorted((a, b) => b.length - a.length)) {
    const smallest = sizes.indexOf(Math.min(...sizes));
    sizes[smallest] += group.length;
    if (smallest === fold) inFold.add(group);
  }
  return inFold;
}

/** Examples with the same key stay together. `noun` says what a key is, for the error. */
export function splitByGroups(
  keys: readonly (string | number)[],
  shares: SplitShares,
  noun: string,
): Split[] {
  const { valShare, testShare, splitSeed, folds, fold = 0 } = shares;
  const groups = shuffledGroups(keys, splitSeed);
  const least = folds === undefined ? 3 : Math.max(4, folds);
  if (groups.length < least) {
    throw new UserError(
      `This split needs at least ${counted(least, noun)}, but there are ${String(groups.length)}.`,
    );
  }
  const splits = keys.map((): Split => 'train');
  const tested = folds === undefined ? undefined : groupsOfFold(groups, folds, fold);
  const untested = groups.filter((group) => tested?.has(group) !== true);
  // Each fold draws its own validation set, or one unlucky set would mislead them all.
  const rest = tested ? new Random(splitSeed, fold + 1).shuffled(untested) : untested;
  for (const index of tested ? [...tested].flat() : takeGroups(rest, testShare * keys.length, 2))
    splits[index] = 'test';
  for (const index of takeGroups(rest, valShare * keys.length, 1)) splits[index] = 'val';
  return splits;
}

/** The commonest scaffolds train and the rarest are tested, as in MoleculeNet. Among equally rare ones the seed decides. */
export function splitByScaffolds(keys: readonly string[], shares: SplitShares): Split[] {
  const groups = shuffledGroups(keys, shares.splitSeed).sort((a, b) => b.length - a.length);
  if (shares.folds !== undefined || groups.length < 3)
    return splitByGroups(keys, shares, 'different scaffold');
  const splits = keys.map((): Split => 'train');
  for (const index of takeGroups(groups, shares.testShare * keys.length, 2)) splits[index] = 'test';
  for (const index of takeGroups(groups, shares.valShare * keys.length, 1)) splits[index] = 'val';
  return splits;
}

export function splitNamed(value: LabelValue, column: string): Split {
  const text = String(value).trim().toLowerCase();
  if (/^train(?:ing)?$/.test(text)) return 'train';
  if (/^(?:val|valid|validation|dev)$/.test(text)) return 'val';
  if (/^test(?:ing)?$/.test(text)) return 'test';
  throw new UserError(
    `The label ${quote(column)} holds ${quote(text)}, not train, val or test; choose another split.`,
  );
}

/** An example without a value trains. If none is marked for validation, some are drawn from the training set. */
export function splitByColumn(
  values: readonly (LabelValue | undefined)[],
  column: string,
  shares: SplitShares,
): Split[] {
  const splits = values.map((value) => (value === undefined ? 'train' : splitNamed(value, column)));
  if (splits.includes('val')) return splits;
  const training = [...splits.keys()].filter((index) => splits[index] === 'train');
  const drawn = takeGroups(shuffledGroups(training, shares.splitSeed), shares.valShare * training.length, 1);
  for (const place of drawn) splits[training[place]] = 'val';
  return splits;
}
