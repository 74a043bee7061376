import { setImmediate as nextTurn } from 'node:timers/promises';
import type { JobContext } from '../job-context.ts';
import { openLocalRelaxer } from '../potential/open-relaxer.ts';
import type { Relaxer } from '../potential/relaxer.ts';

/** Gives `work` a potential on all cores, which throws once the job is asked to stop. That ends the work quietly. */
export async function withStoppableRelaxer(
  context: JobContext,
  path: string,
  work: (relaxer: Relaxer) => Promise<void>,
): Promise<void> {
  await context.abortable(async (signal) => {
    const relaxer = await openLocalRelaxer(path, 'cpu', async () => {
      await nextTurn();
      signal.throwIfAborted();
    });
    await work(relaxer).finally(relaxer.close);
  });
}
