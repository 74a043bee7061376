import { rethrowAsSentence, UserError } from '../../base/errors.ts';
import { frameRecord, TrajectoryBuilder } from '../../formats/trajectory.ts';
import { dynamics } from '../../simulate/dynamics.ts';
import type { DynamicsSpec } from '../../store/simulation-specs.ts';
import type { Workspace } from '../../store/workspace.ts';
import type { JobContext } from '../job-context.ts';
import { type DynamicsRun, frameOf, isDynamicsRun } from './dynamics-run.ts';
import { withStoppableRelaxer } from './stoppable-relaxer.ts';

/** A kill loses at most this much work. */
const SAVE_EVERY_MS = 30_000;

export function storedRun({ entries, structures }: Workspace, entry: number): DynamicsRun {
  const subject = structures.subject(entries.get(entry).structure);
  if (!isDynamicsRun(subject)) throw new UserError('This entry is not a run of dynamics from Latticework.');
  return subject;
}

export function saveRun(workspace: Workspace, entry: number, run: DynamicsRun): void {
  const { datasets, entries, structures } = workspace;
  const [key] = structures.add([run]);
  workspace.transaction(() => {
    const { dataset } = entries.get(entry);
    entries.setStructure(entry, key);
    datasets.setLabel(entry, datasets.ensureLabelColumn(dataset, 'frames'), run.frames.length);
    datasets.touch(dataset);
  });
}

/** Takes a stored run on to its last step. */
export async function runDynamics(context: JobContext, { entry, potential }: DynamicsSpec): Promise<void> {
  const { workspace } = context;
  const run = storedRun(workspace, entry);
  const { dynamics: plan, frames } = run;
  const first = { id: '', ...frameRecord(run, workspace.structures.frame(frames[0]), 0) };
  const builder = new TrajectoryBuilder(first, (own) => workspace.structures.add(own));
  builder.resume(run);
  let [state, savedAt] = [plan.state, performance.now()];
  const save = (): void => {
    saveRun(workspace, entry, { ...builder.finish(false), dynamics: { ...plan, state } });
    savedAt = performance.now();
  };
  await withStoppableRelaxer(context, potential.path, async (relaxer) => {
    for await (const moment of dynamics(relaxer.potential, plan.state, plan)) {
      if (moment.state.step > state.step && moment.state.step % plan.every === 0)
        builder.add(frameOf(moment, plan));
      state = moment.state;
      if (state.step >= plan.until) return;
      const phase = `${((state.step * plan.timeStep) / 1000).toFixed(2)} ps, at ${moment.temperature.toFixed(0)} K`;
      context.progress('Dynamics', state.step / plan.until, { phase });
      if (performance.now() - savedAt > SAVE_EVERY_MS) save();
    }
  })
    .catch(rethrowAsSentence)
    .finally(save);
}
