import { indexOfLargest } from '../../base/statistics.ts';
import { drawAtlas } from '../model/atlas.ts';
import { type ModelReading, readModel } from '../model/ensemble.ts';
import type { Model } from '../model/model.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import { inSplit, rowsOf, type Task } from '../training/examples.ts';
import type { Classroom, Outcome, Scoring, StoredPrediction } from '../training/lesson.ts';
import type { SizedExample, SizedTask } from '../training/team.ts';
import { type BaseOverlap, honestScoreNotice } from './base-overlap.ts';
import { Assessment } from './final-scores.ts';
import { type Split, SPLITS } from './splits.ts';

/** Writes results of a family's own into the run's folder, in the place of a stored prediction for each example. */
export type ResultWriter = (
  folder: string,
  task: SizedTask,
  read: (examples: readonly SizedExample[]) => Promise<ModelReading>,
) => Promise<void>;

/** Of a per-site target, each structure's worst site; of a network, every node or link. */
function* predictionRows({ examples, targets }: Task, assessment: Assessment): Generator<StoredPrediction> {
  for (const split of SPLITS) {
    for (const [target, { kind }] of targets.entries()) {
      const forecasts = assessment.forecasts(split, target);
      let row = 0;
      for (const example of inSplit(examples, split)) {
        let worst: StoredPrediction | undefined;
        for (const { labels, part } of rowsOf(example)) {
          const [actual, { estimate }] = [labels[target], forecasts[row++]];
          if (Number.isNaN(actual) || !estimate.every(Number.isFinite)) continue;
          const predicted = kind === 'regression' ? estimate[0] : indexOfLargest(estimate);
          const error = kind === 'regression' ? Math.abs(predicted - actual) : 1 - estimate[actual];
          if (error > (worst?.error ?? -1))
            worst = {
              target,
              entry: example.entry,
              part,
              split,
              actual,
              predicted,
              error,
              probabilities: kind === 'regression' ? undefined : estimate,
            };
          if (part === undefined || worst === undefined) continue;
          yield worst;
          worst = undefined;
        }
        if (worst !== undefined) yield worst;
      }
    }
  }
}

/** Calibrates and scores the final weights of a model of labels. */
export async function labelResults(
  { team, shared, task, seen }: Classroom & Pick<BaseOverlap, 'seen'>,
  trained: Model,
  { dropoutSamples, withComposition }: TrainingSettings,
  scoring: Scoring,
  storeOwn?: ResultWriter,
): Promise<Outcome> {
  const samplesFor = (split: Split): number => (split === 'train' ? 0 : dropoutSamples);
  const total =
    (trained.description.members ?? 1) *
    task.examples.reduce((sum, { split }) => sum + 1 + samplesFor(split), 0);
  let done = 0;
  const read = (
    split: Split,
    examples: readonly SizedExample[] = inSplit(task.examples, split),
  ): Promise<ModelReading> => {
    const onShare = (share: number): void => {
      scoring.onShare(Math.min(1, (done + share * examples.length) / total));
    };
    return readModel(
      trained,
      async (values, dropoutSeed) => {
        shared.working.set(values);
        const reading = await team.predict(examples, { dropoutSeed, onShare });
        done += examples.length;
        return reading;
      },
      samplesFor(split),
    );
  };
  const readings = { train: await read('train'), val: await read('val'), test: await read('test') };
  const assessment = new Assessment(task, readings, withComposition);
  const unseen = seen.size > 0 ? assessment.testScoresWithout(seen) : undefined;
  const scores = { ...assessment.scores(), unseen };
  const model = {
    values: trained.values,
    description: {
      ...trained.description,
      dropoutSamples,
      calibration: [...assessment.calibrations],
      test: [...scores.test.model],
    },
    atlas:
      task.examples[0].composition.size === 0
        ? undefined
        : drawAtlas(inSplit(task.examples, 'train'), readings.train.embeddings, readings.val.embeddings),
  };
  await storeOwn?.(scoring.folder, task, (examples) => read('train', examples));
  return {
    model,
    scores,
    predictions: storeOwn ? [] : predictionRows(task, assessment),
    notices: unseen ? honestScoreNotice(task.targets, unseen) : [],
  };
}
