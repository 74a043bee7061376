// The process of one job. Arguments: the workspace's folder and the job's number.
import { constants, getPriority, setPriority } from 'node:os';
import { describeError } from '../base/errors.ts';
import { useSystemProxy } from '../sources/proxy.ts';
import type { JobSpec } from '../store/jobs.ts';
import { Workspace } from '../store/workspace.ts';
import { Remote } from '../system/remote-calls.ts';
import { JobContext } from './job-context.ts';
import { endJob } from './job-ending.ts';
import type { JobHost, UnrecordedFailure } from './job-queue.ts';

async function work(context: JobContext, spec: JobSpec): Promise<void> {
  // Loaded on demand, so that an import does not wait for TensorFlow.js.
  switch (spec.kind) {
    case 'import':
      return (await import('./import/import-job.ts')).runImport(context, spec);
    case 'fetch':
      return (await import('./import/fetch-job.ts')).runFetch(context, spec);
    case 'download':
      return (await import('./download-job.ts')).runDownload(context, spec.name);
    case 'add-cuda':
      return (await import('./download-job.ts')).runAddCuda(context);
    case 'copy':
      return (await import('./import/copy-job.ts')).runCopy(context, spec);
    case 'derive':
      return (await import('./import/derive-job.ts')).runDerive(context, spec);
    case 'symmetry':
      return (await import('./symmetry-job.ts')).runSymmetry(context, spec.dataset);
    case 'substitute':
      return (await import('./substitution-job.ts')).runSubstitution(context, spec);
    case 'pick':
      return (await import('./potential/pick-job.ts')).runPick(context, spec);
    case 'report':
      return (await import('./properties/report-job.ts')).runReport(context, spec);
    case 'check':
      return (await import('./properties/check-job.ts')).runChecks(context, spec);
    case 'dynamics':
      return (await import('./properties/dynamics-job.ts')).runDynamics(context, spec);
    case 'explore':
      return (await import('./properties/explore-job.ts')).runExplore(context, spec);
    case 'screen':
      return (await import('./screening-job.ts')).runScreening(context, spec.screen);
    case 'train':
      return (await import('./train/experiment-job.ts')).runExperiment(context, spec.experiment);
  }
}

// The window comes first when the cores are full.
if (getPriority() < constants.priority.PRIORITY_BELOW_NORMAL)
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);

const host = new Remote<JobHost>(process, 'Latticework');
useSystemProxy((address) => host.call('systemProxy', address));

async function runJob(workspace: Workspace, id: number): Promise<void> {
  // An event that cannot be sent is not lost: it is in the catalogue too.
  const context = new JobContext(workspace, id, (event) => process.send?.(event, () => undefined));
  for (const sign of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
    process.on(sign, () => {
      context.requestStop('pause');
    });
  }
  if (!workspace.jobs.claim(id)) return;
  try {
    if (!process.connected) context.requestStop('pause');
    await work(context, workspace.jobs.get(id).spec);
    endJob(workspace, id, context.stopRequest() ?? 'done');
  } catch (error) {
    endJob(workspace, id, 'fail', describeError(error));
  }
}

try {
  const workspace = new Workspace(process.argv[2]);
  await runJob(workspace, Number(process.argv[3])).finally(() => workspace.close());
} catch (error) {
  // The catalogue cannot take the reason, as on a full disk, so the queue gets it.
  process.send?.(
    { type: 'unrecorded', error: describeError(error) } satisfies UnrecordedFailure,
    () => undefined,
  );
}
// With no one listening, the channel lets the process end once its last events are out.
process.removeAllListeners('disconnect').removeAllListeners('message');
