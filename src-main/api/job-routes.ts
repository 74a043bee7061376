import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import { z } from 'zod';
import type { Job } from '../store/jobs.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { bodyOf, idIn } from './requests.ts';

export interface JobView extends Pick<Job, 'id' | 'title' | 'status' | 'stopRequest' | 'progress' | 'error'> {
  readonly kind: Job['spec']['kind'];
  readonly experiment: number | null;
  readonly screen: number | null;
  /** The name of the published file that it fetches. */
  readonly download: string | null;
  readonly isPreview: boolean;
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
    screen: spec.kind === 'screen' ? spec.screen : null,
    download: spec.kind === 'download' ? spec.name : null,
    isPreview: spec.kind === 'import' && spec.preview === true,
  };
}

export function jobRoutes(workbench: Workbench): Hono {
  const { jobs } = workbench;
  return (
    new Hono()
      .get('/workspace', (context) => context.json({ folder: workbench.folder }))
      .get('/jobs', (context) => context.json(jobs.recent().map(viewOf)))
      .post('/jobs/:id/stop', async (context) => {
        jobs.stop(idIn(context), (await bodyOf(context, { how: z.enum(['pause', 'cancel']) })).how);
        return context.json({});
      })
      // The list of jobs, whenever it changes. It is read from the catalogue, so jobs of other processes are in it too.
      .get('/events', (context) =>
        streamSSE(context, async (stream) => {
          for (let sent = ''; !stream.aborted && workbench.isOpen; await stream.sleep(POLL_MS)) {
            const data = JSON.stringify(jobs.recent().map(viewOf));
            if (data !== sent) await stream.writeSSE({ event: 'jobs', data });
            sent = data;
          }
        }),
      )
  );
}
