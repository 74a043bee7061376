// A test score is too good if the model that a run starts from has trained on the test structures.
import { counted, formatNumber, listed, withUnit } from '../../base/text.ts';
import type { Model } from '../model/model.ts';
import { areInAtlas } from '../model/overlap.ts';
import type { Target } from '../model/targets.ts';
import { inSplit } from '../training/examples.ts';
import type { Classroom } from '../training/lesson.ts';
import type { Metrics } from './metrics.ts';

export interface BaseOverlap {
  /** The entries of the test set that the base model trained on. */
  readonly seen: ReadonlySet<number>;
  readonly notice?: string;
}

function overlapNotice(seen: number, tested: number): string | undefined {
  if (seen === 0) return undefined;
  const finding = `The base model trained on ${seen.toLocaleString('en-US')} of the ${counted(tested, 'test structure')}, so the test score and the intervals are too good.`;
  return seen === tested
    ? `${finding} Only a test on structures that are new to it gives an honest score.`
    : `${finding} The honest score is that on the rest, which is given at the end.`;
}

/** Overwrites the working weights with `baseWeights`: those of the member from which the base's atlas was drawn. */
export async function findBaseOverlap(
  { team, shared, task }: Classroom,
  base: Model | undefined,
  baseWeights: () => Float32Array,
): Promise<BaseOverlap> {
  const test = inSplit(task.examples, 'test');
  if (base === undefined || test.length === 0) return { seen: new Set() };
  if (base.atlas === undefined)
    return {
      seen: new Set(),
      notice:
        'The base model does not record what it trained on. The test score is honest only if the test set is new to it.',
    };
  shared.working.set(baseWeights());
  const isSeen = areInAtlas(base.atlas, test, (await team.predict(test)).embeddings);
  const seen = new Set(test.filter((_, row) => isSeen[row]).map(({ entry }) => entry));
  return { seen, notice: overlapNotice(seen.size, test.length) };
}

export function honestScoreNotice(targets: readonly Target[], unseen: readonly Metrics[]): string[] {
  const scores = targets.flatMap(({ name, unit }, index) => {
    const { mae, accuracy } = unseen[index];
    if (typeof mae === 'number') return `MAE ${withUnit(mae, unit)} for ${name}`;
    return typeof accuracy === 'number' ? `accuracy ${formatNumber(accuracy)} for ${name}` : [];
  });
  if (scores.length === 0) return [];
  return [
    `The honest score, on the test structures that are new to the base model, is ${listed(scores, 6)}.`,
  ];
}
