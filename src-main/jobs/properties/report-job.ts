import { fromPlainStructure } from '../../chem/structure.ts';
import { assessmentOf } from '../../stability/assessment.ts';
import type { ReportSpec } from '../../store/simulation-specs.ts';
import type { JobContext } from '../job-context.ts';
import { openHull } from '../potential/known-phases.ts';
import { sourcesOf } from '../potential/workspace-references.ts';
import { Examiner } from './examiner.ts';
import { withStoppableRelaxer } from './stoppable-relaxer.ts';

/** The job's result is the report, as far as it has come. */
export async function runReport(
  context: JobContext,
  { id, structure, potential, reference }: ReportSpec,
): Promise<void> {
  const { workspace } = context;
  const [given, hull] = [fromPlainStructure(structure), await openHull(sourcesOf(workspace, reference.key))];
  await withStoppableRelaxer(context, potential.path, async (relaxer) => {
    const examiner = new Examiner(relaxer, potential, context.progress.bind(context));
    const assessment = assessmentOf(await relaxer.settle(given), hull, potential);
    const names = { id, potential: potential.name, reference: reference.name };
    for await (const report of examiner.report(names, given, assessment))
      workspace.jobs.setResult(context.id, report);
  });
}
