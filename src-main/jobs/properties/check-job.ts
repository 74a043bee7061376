import { fromPlainStructure } from '../../chem/structure.ts';
import type { CheckSpec } from '../../store/simulation-specs.ts';
import type { JobContext } from '../job-context.ts';
import { Examiner } from './examiner.ts';
import { checksOf } from './property-fields.ts';
import { withStoppableRelaxer } from './stoppable-relaxer.ts';

/** Adds mechanical and dynamic stability to those of a screening's best candidates that lack them. */
export async function runChecks(context: JobContext, { screen, count, filter }: CheckSpec): Promise<void> {
  const { workspace } = context;
  const run = workspace.screenings.get(screen);
  const best = workspace.screenings.ranked(run, filter, 0, count);
  await withStoppableRelaxer(context, workspace.screeningPotentialPath(screen), async (relaxer) => {
    const examiner = new Examiner(relaxer, run.potential ?? {});
    for (const [index, { entry, formula, result }] of best.entries()) {
      const relaxed = result?.assessment?.relaxed;
      if (!relaxed || result.checks) continue;
      context.progress('Checking', index / best.length, { phase: `Checking ${formula}` });
      const checks = await checksOf(examiner, fromPlainStructure(relaxed.structure));
      workspace.screenings.addChecks(screen, entry, checks);
    }
  });
}
