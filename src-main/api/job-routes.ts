import { z } from 'zod';
import { canPause } from '../jobs/job-ending.ts';
import type { Job } from '../store/jobs.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { eventStream } from './event-stream.ts';
import { id } from './fields.ts';
import { route } from './route.ts';

export interface JobView extends Pick<Job, 'id' | 'title' | 'status' | 'stopRequest' | 'progress' | 'error'> {
  readonly kind: Job['spec']['kind'];
  readonly experiment: number | null;
  readonly screen: number | null;
  /** The run of dynamics that it goes on with. */
  readonly entry: number | null;
  /** The name of the published file that it fetches. */
  readonly download: string | null;
  readonly isPreview: boolean;
  readonly canPause: boolean;
}

const POLL_MS = 250;

function viewOf({ id, title, status, stopRequest, progress, error, spec }: Job): JobView {
  return {
    id,
    title,
    status,
    stopRequest,
    progress,
    error,
    kind: spec.kind,
    experiment: spec.kind === 'train' ? spec.experiment : null,
    screen: 'screen' in spec ? spec.screen : null,
    entry: spec.kind === 'dynamics' ? spec.entry : null,
    download: spec.kind === 'download' ? spec.name : null,
    isPreview: spec.kind === 'import' && spec.preview === true,
    canPause: canPause(spec),
  };
}

export function jobRoutes(workbench: Workbench) {
  const { jobs } = workbench;
  return {
    'GET /workspace': route({}, () => ({ folder: workbench.folder })),
    'GET /jobs': route({}, () => jobs.recent().map(viewOf)),
    'POST /jobs/:id/stop': route({ id, how: z.enum(['pause', 'cancel']) }, ({ id, how }) => {
      jobs.stop(id, how);
    }),
    // The list of jobs, whenever it changes. It is read from the catalogue, so jobs of other processes are in it too.
    'GET /events': route({}, (_, context) =>
      eventStream<JobView[]>(context, async (send, stream) => {
        for (let sent = ''; !stream.aborted && workbench.isOpen; await stream.sleep(POLL_MS)) {
          const views = jobs.recent().map(viewOf);
          const text = JSON.stringify(views);
          if (text !== sent) await send(views, 'jobs');
          sent = text;
        }
      }),
    ),
  };
}
