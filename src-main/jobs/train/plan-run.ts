import { UserError } from '../../base/errors.ts';
import { inputSizeOf } from '../../families/molecules/skeleton.ts';
import { loadModel, type Model, type ModelDescription, networkOf } from '../../learn/model/model.ts';
import { isPerSite } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import type { Plan } from '../../learn/tasks/plan.ts';
import { asWholeGraph, planFor } from '../../learn/tasks/supplies.ts';
import { inSplit, symbolsIn, type Task } from '../../learn/training/examples.ts';
import { findArchitecture } from '../../nn/architectures.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';
import { chooseDevice } from '../device-choice.ts';
import { checkTrainable, loadTask } from './load-task.ts';

/** A run with everything decided that was left to "auto". */
export interface RunPlan {
  readonly run: Run;
  readonly settings: TrainingSettings & { readonly workers: number };
  readonly task: Task;
  readonly description: ModelDescription;
  readonly base: Model | undefined;
  /** Of a signal or a network. */
  readonly plan: Plan | undefined;
  readonly deviceReason: string;
}

function openTask(
  workspace: Workspace,
  { dataset, settings }: Run,
  base?: ModelDescription,
): Pick<RunPlan, 'task' | 'plan'> & Pick<ModelDescription, 'input'> {
  const { entries, structures } = workspace;
  const { family } = settings;
  if (family === 'signal' || family === 'network') {
    const entry = entries.outlines(dataset).at(0);
    if (entry === undefined) throw new UserError('The dataset is empty.');
    const plan = planFor(structures.subject(entry.structure), settings);
    const task = plan.task(entry);
    checkTrainable(task);
    return { task, plan, input: { family, ...plan.input } };
  }
  const task = loadTask(workspace, dataset, settings, base?.targets);
  if (family === 'structures') return { task, plan: undefined };
  const all = task.examples.map(({ structure }) => asWholeGraph(structures.subject(structure)));
  const subjects =
    'names' in all[0]
      ? 'graphs'
      : all.some((one) => 'pbc' in one && one.pbc.includes(true))
        ? 'crystals'
        : 'molecules';
  const sizes = new Set(all.map((one) => JSON.stringify(inputSizeOf(subjects, one))));
  if (sizes.size > 1)
    throw new UserError('The graphs of this dataset come from sets with different features.');
  return { task, plan: undefined, input: { family, ...inputSizeOf(subjects, all[0]), subjects } };
}

export async function planRun(workspace: Workspace, run: Run): Promise<RunPlan> {
  const { arch, options, from, batchSize, augment } = run.settings;
  const base = from === undefined ? undefined : loadModel(workspace.pathOfModel(from));
  const { task, input, plan } = openTask(workspace, run, base?.description);
  const training = inSplit(task.examples, 'train');
  const description: ModelDescription = {
    arch,
    options,
    input,
    graph: findArchitecture(run.settings.family, arch).graph(options),
    targets: [...task.targets],
    elements: [...new Set([...(base?.description.elements ?? []), ...symbolsIn(training)])],
    crystalsOnly:
      input?.subjects !== 'graphs' &&
      plan === undefined &&
      base?.description.crystalsOnly !== false &&
      training.every(({ structure }) => !workspace.structures.atoms(structure).pbc.includes(false)),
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
  return { run, settings, task, description, base, plan, deviceReason: run.setup?.device ?? reason };
}
