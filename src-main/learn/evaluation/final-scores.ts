import type { Estimate } from '../model/targets.ts';
import { inSplit, labelsOf, type Task } from '../training/examples.ts';
import { fitBaselines } from './baselines.ts';
import { type Metrics, scoreTargets } from './metrics.ts';
import type { Split } from './splits.ts';

/** For each target: the model's metrics, and those of the two baselines on the same structures. */
export type SplitScores = Record<'model' | 'mean' | 'composition', readonly Metrics[]>;

/** `estimates` is [examples][targets]. */
export function finalScores(
  { targets, examples }: Task,
  estimates: readonly (readonly Estimate[])[],
): Record<Split, SplitScores> {
  const training = inSplit(examples, 'train');
  const compositions = training.map(({ composition }) => composition);
  const baselines = targets.map((target, index) =>
    fitBaselines(target, compositions, labelsOf(training, index)),
  );
  const scoreSplit = (split: Split): SplitScores => {
    const members = inSplit(examples, split);
    const labels = members.map((example) => example.labels);
    const scoreBaseline = (kind: 'mean' | 'composition'): Metrics[] =>
      scoreTargets(
        targets,
        labels,
        members.map(({ composition }) => baselines.map((baseline) => baseline[kind](composition))),
      );
    const own = estimates.filter((_, index) => examples[index].split === split);
    return {
      model: scoreTargets(targets, labels, own),
      mean: scoreBaseline('mean'),
      composition: scoreBaseline('composition'),
    };
  };
  return { train: scoreSplit('train'), val: scoreSplit('val'), test: scoreSplit('test') };
}
