import { indexOfLargest } from '../../base/statistics.ts';
import { saveModel } from '../../families/models.ts';
import { Assessment } from '../../learn/evaluation/final-scores.ts';
import { type Split, SPLITS } from '../../learn/evaluation/splits.ts';
import { drawAtlas } from '../../learn/model/atlas.ts';
import { type ModelReading, readModel } from '../../learn/model/ensemble.ts';
import type { Model } from '../../learn/model/model.ts';
import { inSplit, rowsOf, type Task } from '../../learn/training/examples.ts';
import type { SharedState } from '../../learn/training/replica.ts';
import type { SizedExample, SizedTask, Team } from '../../learn/training/team.ts';
import type { StoredPrediction } from '../../store/predictions.ts';
import type { JobContext } from '../job-context.ts';
import { type BaseOverlap, honestScoreNotice } from './base-overlap.ts';
import type { RunPlan } from './plan-run.ts';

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

/** Calibrates and scores a run's final weights, and stores the results with the model file. */
export async function storeResults(
  context: JobContext,
  {
    team,
    shared,
    task,
    seen,
  }: { team: Team; shared: SharedState; task: SizedTask } & Pick<BaseOverlap, 'seen'>,
  { run, storeResults: storeOwn }: RunPlan,
  trained: Model,
): Promise<void> {
  const { dropoutSamples, withComposition, precision } = run.settings;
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
      context.progress('Scoring', Math.min(1, (done + share * examples.length) / total), { run: run.id });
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
  const { workspace } = context;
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
  await storeOwn?.(workspace.runFolder(run.id), task, (examples) => read('train', examples));
  saveModel(workspace.modelPath(run.id), model, precision === 'mixed');
  workspace.transaction(() => {
    workspace.predictions.replace(run.id, storeOwn ? [] : predictionRows(task, assessment));
    workspace.runs.store(run.id, 'scores', scores);
    const { setup } = workspace.runs.get(run.id);
    if (setup !== null && unseen !== undefined)
      workspace.runs.store(run.id, 'setup', {
        ...setup,
        notices: [...setup.notices, ...honestScoreNotice(task.targets, unseen)],
      });
  });
}
