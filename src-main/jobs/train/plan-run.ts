import { UserError } from '../../base/errors.ts';
import { familyNamed } from '../../families/families.ts';
import type { TrainingData } from '../../families/family.ts';
import { loadModel } from '../../families/models.ts';
import type { ModelDescription } from '../../learn/model/model.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { inSplit } from '../../learn/training/examples.ts';
import type { Lesson } from '../../learn/training/lesson.ts';
import type { Run } from '../../store/runs.ts';
import type { Workspace } from '../../store/workspace.ts';
import { chooseDevice, type DeviceChoice } from '../device-choice.ts';
import { loadFrames } from './load-frames.ts';
import { loadTask } from './load-task.ts';

/** A run with everything decided that was left to "auto". */
export interface RunPlan {
  readonly run: Run;
  readonly lesson: Lesson;
  readonly settings: TrainingSettings & { readonly workers: number };
  readonly deviceReason: string;
}

function dataOf(workspace: Workspace, { dataset, settings }: Run, base?: ModelDescription): TrainingData {
  return {
    store: workspace.structures,
    note: workspace.datasets.get(dataset).note ?? undefined,
    computedFrames: () => loadFrames(workspace, dataset, settings.splitColumn),
    labelledEntries: () => loadTask(workspace, dataset, settings, base?.targets),
    firstEntry() {
      const entry = workspace.entries.outlines(dataset).at(0);
      if (entry === undefined) throw new UserError('The dataset is empty.');
      return entry;
    },
  };
}

/** For the rest of the run, on all cores. */
export function moveToCpu({ runs }: Workspace, id: number, cause: string): Run {
  const { settings, setup } = runs.get(id);
  runs.store(id, 'settings', { ...settings, device: 'cpu', workers: undefined });
  if (setup !== null)
    runs.store(id, 'setup', { ...setup, device: `${setup.device}; then cpu, after a failure: ${cause}` });
  return runs.get(id);
}

export async function planRun(workspace: Workspace, run: Run): Promise<RunPlan> {
  const { from, batchSize } = run.settings;
  const base = from === undefined ? undefined : loadModel(workspace.pathOfModel(from, run.settings.family));
  const family = familyNamed(run.settings.family);
  const lesson = await family.lesson(dataOf(workspace, run, base?.description), run.settings, base);
  const largestBatch = Math.min(batchSize, inSplit(lesson.task.examples, 'train').length);
  let choice: DeviceChoice;
  try {
    choice = await chooseDevice(
      run.settings.device === 'auto' ? (family.defaultDevice ?? 'auto') : run.settings.device,
      run.settings.workers,
      Math.floor(largestBatch / lesson.examplesPerThread),
    );
  } catch (error) {
    // A run that has begun can be resumed where its GPU is gone.
    if (!(error instanceof UserError) || run.setup === null) throw error;
    return planRun(workspace, moveToCpu(workspace, run.id, error.message.replace(/\.$/, '')));
  }
  const { device, workers, reason } = choice;
  const settings = { ...run.settings, device, workers, split: lesson.task.split };
  workspace.runs.store(run.id, 'settings', settings);
  return { run, lesson, settings, deviceReason: run.setup?.device ?? reason };
}
