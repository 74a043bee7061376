import { indexOfLargest } from '../../base/statistics.ts';
import { finalScores } from '../../learn/evaluation/final-scores.ts';
import { type Model, saveModel } from '../../learn/model/model.ts';
import type { Estimate } from '../../learn/model/targets.ts';
import type { Task } from '../../learn/training/examples.ts';
import type { StoredPrediction } from '../../store/predictions.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';

function* predictionRows(
  { examples, targets }: Task,
  estimates: readonly (readonly Estimate[])[],
): Generator<StoredPrediction> {
  for (const [row, { entry, split, labels }] of examples.entries()) {
    for (const [target, actual] of labels.entries()) {
      const estimate = estimates[row][target];
      if (Number.isNaN(actual) || !estimate.every(Number.isFinite)) continue;
      const isQuantity = targets[target].kind === 'regression';
      const predicted = isQuantity ? estimate[0] : indexOfLargest(estimate);
      yield {
        target,
        entry,
        split,
        actual,
        predicted,
        error: isQuantity ? Math.abs(predicted - actual) : 1 - estimate[actual],
      };
    }
  }
}

/** Scores the best epoch's `estimates` of every example, and stores them with the final model file. */
export function storeResults(
  workspace: Workspace,
  run: Run,
  task: Task,
  model: Model,
  estimates: readonly (readonly Estimate[])[],
): void {
  const scores = finalScores(task, estimates);
  const description = { ...model.description, test: [...scores.test.model] };
  saveModel(workspace.modelPath(run.id), { ...model, description }, run.settings.precision === 'mixed');
  workspace.transaction(() => {
    workspace.predictions.replace(run.id, predictionRows(task, estimates));
    workspace.runs.store(run.id, 'scores', scores);
  });
}
