import { createHash } from 'node:crypto';
import { rethrowAsSentence } from '../base/errors.ts';
import { type Structure, toPlainStructure } from '../chem/structure.ts';
import { usualReference, versionOfFile } from '../jobs/potential/known-phases.ts';
import { findReference, versionOfReference } from '../jobs/potential/workspace-references.ts';
import { checkExaminable } from '../jobs/properties/examiner.ts';
import type { StabilityReport } from '../report/stability-report.ts';
import { productVersion } from '../system/installation.ts';
import { Part, type Shared } from './part.ts';
import type { Results } from './results.ts';

/** Reports on the thermodynamic, mechanical and dynamic stability of single crystals. */
export class Reports extends Part {
  private readonly results: Results;

  constructor(shared: Shared, results: Results) {
    super(shared);
    this.results = results;
  }

  /** Returns the number of the job, which is an earlier one if that made or is making the same report. */
  start(id: string, given: Structure, choices: { potential?: string; reference?: string }): number {
    try {
      checkExaminable(given);
    } catch (error) {
      rethrowAsSentence(error);
    }
    const [structure, potential] = [toPlainStructure(given), this.results.potential(choices.potential)];
    const reference = findReference(this.workspace, choices.reference ?? usualReference());
    const versions = [
      productVersion(),
      versionOfFile(potential.path),
      versionOfReference(this.workspace, reference.key),
    ];
    const key = createHash('sha1')
      .update(JSON.stringify([id, structure, versions]))
      .digest('hex');
    const earlier = this.workspace.jobs
      .ofKind('report', key)
      .find(
        ({ status, stopRequest }) => ['queued', 'running', 'done'].includes(status) && stopRequest === null,
      );
    return (
      earlier?.id ??
      this.queue.submit(`Report on ${id}`, { kind: 'report', key, id, structure, potential, reference })
    );
  }

  /** As far as the `job` has come. */
  get(job: number): StabilityReport | null {
    return this.workspace.jobs.result(job, 'report') as StabilityReport | null;
  }
}
