import { saveModel } from '../../families/models.ts';
import type { Model } from '../../learn/model/model.ts';
import type { Classroom } from '../../learn/training/lesson.ts';
import type { JobContext } from '../job-context.ts';
import type { RunPlan } from './plan-run.ts';

/** Scores a run's final weights, and stores the results with the model file. */
export async function storeResults(
  context: JobContext,
  room: Classroom,
  { run, lesson, settings }: RunPlan,
  trained: Model,
): Promise<void> {
  const { workspace } = context;
  const { model, scores, predictions, notices } = await lesson.conclude(room, trained, {
    folder: workspace.runFolder(run.id),
    onShare: (share) => {
      context.progress('Scoring', share, { run: run.id });
    },
  });
  saveModel(workspace.modelPath(run.id), model, settings.precision === 'mixed');
  workspace.transaction(() => {
    workspace.predictions.replace(run.id, predictions);
    workspace.runs.store(run.id, 'scores', scores);
    const { setup } = workspace.runs.get(run.id);
    if (setup !== null)
      workspace.runs.store(run.id, 'setup', { ...setup, notices: [...setup.notices, ...notices] });
  });
}
