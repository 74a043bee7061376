import { fromPlainStructure } from '../../chem/structure.ts';
import { dynamicCheck, mechanicalCheck } from '../../report/stability-report.ts';
import type { CheckSpec } from '../../store/simulation-specs.ts';
import type { JobContext } from '../job-context.ts';
import { attempt, Examiner } from './examiner.ts';
import { withStoppableRelaxer } from './stoppable-relaxer.ts';

/** Adds mechanical and dynamic stability to those of a screening's best candidates that lack them. */
export async function runChecks(context: JobContext, { screen, count, filter }: CheckSpec): Promise<void> {
  const { workspace } = context;
  const best = workspace.screenings.ranked(workspace.screenings.get(screen), filter, 0, count);
  await withStoppableRelaxer(context, workspace.screeningPotentialPath(screen), async (relaxer) => {
    for (const [index, { entry, formula, result }] of best.entries()) {
      const relaxed = result?.assessment?.relaxed;
      if (!relaxed || result.checks) continue;
      context.progress('Checking', index / best.length, { phase: `Checking ${formula}` });
      const examiner = new Examiner(relaxer);
      const ready = await attempt(() => examiner.prepare(fromPlainStructure(relaxed.structure)));
      workspace.screenings.addChecks(screen, entry, {
        mechanical: mechanicalCheck(
          'reason' in ready ? ready : await attempt(() => examiner.elasticity(ready.crystal)),
        ),
        dynamic: dynamicCheck(
          'reason' in ready ? ready : await attempt(() => examiner.phonons(ready.crystal)),
        ),
      });
    }
  });
}
