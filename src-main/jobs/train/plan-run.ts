import { UserError } from '../../base/errors.ts';
import { familyNamed, findArchitecture } from '../../families/families.ts';
import type { Family, OpenTask, TrainingData } from '../../families/family.ts';
import { loadModel, networkOf } from '../../families/models.ts';
import type { Model, ModelDescription } from '../../learn/model/model.ts';
import { isPerSite } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { inSplit, symbolsIn } from '../../learn/training/examples.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';
import { chooseDevice } from '../device-choice.ts';
import { checkTrainable, loadTask } from './load-task.ts';

/** A run with everything decided that was left to "auto". */
export interface RunPlan extends Pick<OpenTask, 'task' | 'storeResults'> {
  readonly family: Family;
  readonly run: Run;
  readonly settings: TrainingSettings & { readonly workers: number };
  readonly description: ModelDescription;
  readonly base: Model | undefined;
  readonly deviceReason: string;
}

function dataOf(workspace: Workspace, { dataset, settings }: Run, base?: ModelDescription): TrainingData {
  return {
    store: workspace.structures,
    labelledEntries: () => loadTask(workspace, dataset, settings, base?.targets),
    firstEntry() {
      const entry = workspace.entries.outlines(dataset).at(0);
      if (entry === undefined) throw new UserError('The dataset is empty.');
      return entry;
    },
  };
}

export async function planRun(workspace: Workspace, run: Run): Promise<RunPlan> {
  const { arch, options, from, batchSize, augment } = run.settings;
  const base = from === undefined ? undefined : loadModel(workspace.pathOfModel(from));
  const family = familyNamed(run.settings.family);
  const { task, input, crystalsOnly, storeResults } = family.openTask(
    dataOf(workspace, run, base?.description),
    run.settings,
  );
  checkTrainable(task);
  const training = inSplit(task.examples, 'train');
  const description: ModelDescription = {
    arch,
    options,
    input,
    graph: findArchitecture(run.settings.family, arch).graph(options),
    targets: [...task.targets],
    elements: [...new Set([...(base?.description.elements ?? []), ...symbolsIn(training)])],
    crystalsOnly: crystalsOnly && base?.description.crystalsOnly !== false,
    dataset: run.settings.dataset,
    dataNote: workspace.datasets.get(run.dataset).note ?? undefined,
  };
  if (
    base !== undefined &&
    JSON.stringify({ ...base.description.input, ...input }) !== JSON.stringify({ ...base.description.input })
  )
    throw new UserError('The model to fine-tune read other features than this dataset has.');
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
  return {
    run,
    settings,
    task,
    description,
    base,
    family,
    storeResults,
    deviceReason: run.setup?.device ?? reason,
  };
}
