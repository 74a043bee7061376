import { quote, UserError } from '../../base/errors.ts';
import type { Target } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { defineTask, inSplit, type Task } from '../../learn/training/examples.ts';
import type { Workspace } from '../../store/workspace.ts';

export function checkTrainable({ examples }: Task): void {
  const empty = (['train', 'val'] as const).find((split) => inSplit(examples, split).length === 0);
  if (empty !== undefined)
    throw new UserError(`No structure is left for the ${quote(empty)} split; choose another split.`);
}

/** The labelled, split examples of a run. `known` are the targets of the model that it fine-tunes. */
export function loadTask(
  { datasets, entries }: Workspace,
  datasetId: number,
  settings: TrainingSettings,
  known?: readonly Target[],
): Task {
  const dataset = datasets.get(datasetId);
  const columns = settings.targets.map((name) => datasets.labelColumn(dataset, name));
  const labels = columns.map(({ id }) => datasets.labelValues(id));
  const splitColumn = datasets.findLabelColumn(datasetId, settings.splitColumn);
  const splitLabels = splitColumn && datasets.labelValues(splitColumn.id);
  const candidates = entries.outlines(datasetId).map((outline) => ({
    ...outline,
    values: labels.map((values) => values.get(outline.entry)),
    splitLabel: splitLabels?.get(outline.entry),
  }));
  const units = columns.map(({ unit }) => unit);
  const task = defineTask(candidates, units, settings, known);
  checkTrainable(task);
  return task;
}
