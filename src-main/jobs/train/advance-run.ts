import { UserError } from '../../base/errors.ts';
import type { Run } from '../../store/runs.ts';
import type { JobContext } from '../job-context.ts';
import { trainRun } from './train-run.ts';

/** Settings that cannot work fail their own run only. Any other fault is thrown, and the run can be resumed. */
export async function advanceRun(context: JobContext, run: Run, until?: number): Promise<void> {
  try {
    await trainRun(context, run, until);
  } catch (error) {
    if (!(error instanceof UserError) || run.epochs > 0) throw error;
    context.workspace.runs.setStatus(run.id, 'failed', error.message);
  }
}
