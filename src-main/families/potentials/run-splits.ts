// Neighbouring frames of a run are nearly the same, so a split that parts them would flatter every score.
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { shuffledGroups, type Split, splitByGroups, splitNamed } from '../../learn/evaluation/splits.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { assignSplits, chooseSplit, type Task } from '../../learn/training/examples.ts';
import type { ComputedFrame } from '../family.ts';

type RunFrame = ComputedFrame & { readonly run: string };

/** A run that must be parted is cut into this many stretches, so that few frames have a neighbour on the other side. */
const STRETCHES = 10;

/** A run is passed over if it would make a held-out share this many times too large. */
const MOST_OVERSHOOT = 1.5;

function inStretches(runs: readonly string[]): string[] {
  const keys = [...runs];
  for (const [run, members] of Map.groupBy(runs.keys(), (index) => runs[index]))
    members.forEach((index, place) => {
      keys[index] = `${run} ${String(Math.floor((STRETCHES * place) / members.length))}`;
    });
  return keys;
}

/** Takes whole groups of about `wanted` frames out of `groups`, and at least one. */
function holdOut(groups: Set<readonly number[]>, wanted: number, leave: number): number[] {
  const taken: (readonly number[])[] = [];
  let count = 0;
  for (const group of groups)
    if (
      count < wanted &&
      groups.size - taken.length > leave &&
      count + group.length <= MOST_OVERSHOOT * wanted
    ) {
      taken.push(group);
      count += group.length;
    }
  if (taken.length === 0) taken.push([...groups].reduce((a, b) => (b.length < a.length ? b : a)));
  for (const group of taken) groups.delete(group);
  return taken.flat();
}

/** Draws the splits that are `wanted` from runs that all train so far. */
function drawSplits(
  runs: readonly string[],
  wanted: readonly ('test' | 'val')[],
  settings: TrainingSettings,
): { splits: Split[]; isCut: boolean } {
  const least = settings.folds === undefined ? wanted.length + 1 : Math.max(4, settings.folds);
  const isCut = new Set(runs).size < least;
  const keys = isCut ? inStretches(runs) : runs;
  if (settings.folds !== undefined) return { splits: splitByGroups(keys, settings, 'frame'), isCut };
  const groups = new Set(shuffledGroups(keys, settings.splitSeed));
  if (groups.size < least)
    throw new UserError(
      `This split needs at least ${counted(least, 'frame')} to draw from, but there are ${String(runs.length)}.`,
    );
  const splits = runs.map((): Split => 'train');
  wanted.forEach((split, place) => {
    const share = split === 'test' ? settings.testShare : settings.valShare;
    for (const index of holdOut(groups, share * runs.length, wanted.length - place)) splits[index] = split;
  });
  return { splits, isCut };
}

function splitAsMarked(
  frames: readonly RunFrame[],
  settings: TrainingSettings,
): { splits: Split[]; isCut: boolean } {
  const splits = frames.map(({ splitLabel }) =>
    splitLabel === undefined ? 'train' : splitNamed(splitLabel, settings.splitColumn),
  );
  if (splits.includes('val')) return { splits, isCut: false };
  const training = [...splits.keys()].filter((index) => splits[index] === 'train');
  const drawn = drawSplits(
    training.map((index) => frames[index].run),
    ['val'],
    settings,
  );
  training.forEach((index, place) => (splits[index] = drawn.splits[place]));
  return { splits, isCut: drawn.isCut };
}

export function splitRuns(
  frames: readonly RunFrame[],
  settings: TrainingSettings,
): { split: Task['split']; splits: Split[]; notice: string | false } {
  const split = chooseSplit(frames, settings);
  if (split === 'scaffold')
    throw new UserError('Frames are split at random, by a label, by formula or by system.');
  if (split !== 'column' && split !== 'random')
    return { split, splits: assignSplits(frames, split, settings), notice: false };
  const { splits, isCut } =
    split === 'column'
      ? splitAsMarked(frames, settings)
      : drawSplits(
          frames.map(({ run }) => run),
          ['test', 'val'],
          settings,
        );
  if (isCut)
    return {
      split,
      splits,
      notice:
        'There are too few runs to hold one out, so stretches of a run are held out instead. The errors on a new run will be larger.',
    };
  const trained = new Set(frames.filter((_, index) => splits[index] === 'train').map(({ run }) => run));
  const shared = frames.filter(({ run }, index) => splits[index] === 'test' && trained.has(run)).length;
  const notice = `By the split label, ${counted(shared, 'test frame comes', 'test frames come')} from a run that also trains, which flatters the test score.`;
  return { split, splits, notice: shared > 0 && notice };
}
