import { setImmediate as nextTurn } from 'node:timers/promises';
import { counted } from '../base/text.ts';
import { isChargeBalanced } from '../chem/charge-balance.ts';
import { compositionOf, formulaOf } from '../chem/composition.ts';
import { type Fingerprint, fingerprintOf, isSameShape } from '../chem/fingerprint.ts';
import type { Structure } from '../chem/structure.ts';
import { combinations, substitute, UNRELAXED_NOTE } from '../chem/substitution.ts';
import type { SubstitutionSpec } from '../store/jobs.ts';
import type { Workspace } from '../store/workspace.ts';
import { DatasetWriter } from './import/dataset-writer.ts';
import type { JobContext } from './job-context.ts';

/** Tells whether a structure is new to some datasets and to all that it was asked about before. */
function createSieve(
  { entries, structures }: Workspace,
  datasets: readonly number[],
): (structure: Structure) => boolean {
  const seen = new Map<string, Fingerprint[]>();
  return (structure) => {
    const formula = formulaOf(structure);
    const known =
      seen.get(formula) ??
      datasets
        .flatMap((dataset) => entries.structuresOf(dataset, formula))
        .map((key) => fingerprintOf(structures.structure(key)));
    const own = fingerprintOf(structure);
    const isNew = !known.some((other) => isSameShape(own, other));
    seen.set(formula, isNew ? [...known, own] : known);
    return isNew;
  };
}

export async function runSubstitution(context: JobContext, spec: SubstitutionSpec): Promise<void> {
  const { workspace } = context;
  const { entries, structures, datasets } = workspace;
  const parents = spec.parents.map((entry) => entries.get(entry));
  const isNew = createSieve(workspace, [
    ...new Set([...parents.map(({ dataset }) => dataset), datasets.idOf(spec.dataset) ?? 0]),
  ]);
  const writer = new DatasetWriter(workspace, spec.dataset, 'substitution', UNRELAXED_NOTE);
  let [tried, unbalanced, repeated, untouched] = [0, 0, 0, 0];
  for (const [index, parent] of parents.entries()) {
    const original = structures.structure(parent.structure);
    const options = spec.options.filter(([from]) => compositionOf(original).has(from));
    untouched += Number(options.length === 0);
    for (const replacements of options.length === 0 ? [] : combinations(options)) {
      context.progress('Substituting', index / parents.length);
      if (++tried % 64 === 0) await nextTurn();
      if (context.stopRequest() !== null) break;
      const structure = substitute(original, replacements);
      if (spec.chargeBalanced && !isChargeBalanced(compositionOf(structure))) unbalanced++;
      else if (!isNew(structure)) repeated++;
      else
        writer.add(
          {
            id: `${formulaOf(structure)}-from-${parent.id}`,
            structure,
            labels: new Map([['parent', parent.id]]),
            warnings: [],
          },
          'substitution',
        );
    }
  }
  writer.commit();
  const warnings = [
    unbalanced > 0 && `Left out ${counted(unbalanced, 'candidate')} whose charges cannot balance.`,
    repeated > 0 && `Left out ${counted(repeated, 'duplicate')} of other candidates or of known structures.`,
    untouched > 0 &&
      `${counted(untouched, 'structure has', 'structures have')} none of the elements to replace.`,
  ].filter((warning) => warning !== false);
  workspace.jobs.setReport(context.id, writer.report({ failed: [], warnings }));
}
