import { UserError } from '../../base/errors.ts';
import { loadModel, type Model, type ModelDescription, networkOf } from '../../learn/model/model.ts';
import { isPerSite } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { inSplit, symbolsIn, type Task } from '../../learn/training/examples.ts';
import { findArchitecture } from '../../nn/architectures.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';
import { chooseDevice } from '../device-choice.ts';
import { loadTask } from './load-task.ts';

/** A run with everything decided that was left to "auto". */
export interface RunPlan {
  readonly run: Run;
  readonly settings: TrainingSettings & { readonly workers: number };
  readonly task: Task;
  readonly description: ModelDescription;
  readonly base: Model | undefined;
  readonly deviceReason: string;
}

export async function planRun(workspace: Workspace, run: Run): Promise<RunPlan> {
  const { arch, options, from, batchSize, augment } = run.settings;
  const base = from === undefined ? undefined : loadModel(workspace.pathOfModel(from));
  const task = loadTask(workspace, run.dataset, run.settings, base?.description.targets);
  const training = inSplit(task.examples, 'train');
  const description: ModelDescription = {
    arch,
    options,
    graph: findArchitecture(run.settings.family, arch).graph(options),
    targets: [...task.targets],
    elements: [
      ...new Set([...(base?.description.elements ?? []), ...symbolsIn(training)]),
    ],
    crystalsOnly:
      base?.description.crystalsOnly !== false &&
      training.every(({ structure }) => !workspace.structures.structure(structure).pbc.includes(false)),
    dataset: run.settings.dataset,
    dataNote: workspace.datasets.get(run.dataset).note ?? undefined,
  };
  const { pooling, head } = networkOf(description);
  if (isPerSite(task.targets) && head !== undefined)
    throw new UserError(`${arch} has no output on each atom; per-atom targets need weave or schnet.`);
  if ((pooling === 'sum' || isPerSite(task.targets)) && augment.some((name) => name.endsWith('supercell')))
    throw new UserError(
      'A supercell cannot augment a model with sum pooling or per-atom targets: the labels would not fit.',
    );
  const usefulThreads = Math.floor(Math.min(batchSize, training.length) / 2);
  const { device, workers, reason } = await chooseDevice(
    run.settings.device,
    run.settings.workers,
    usefulThreads,
  );
  const settings = { ...run.settings, device, workers, split: task.split };
  workspace.runs.store(run.id, 'settings', settings);
  return { run, settings, task, description, base, deviceReason: run.setup?.device ?? reason };
}
