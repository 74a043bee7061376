import { quote, UserError } from '../../base/errors.ts';
import type { FinishedRun } from '../../dft/energy-scale.ts';
import { computedValuesOf } from '../../formats/calculation-labels.ts';
import { CUT_SHORT } from '../../formats/runs.ts';
import type { Workspace } from '../../store/workspace.ts';

/** An entry's labels are those of its last frame. */
export function finishedRun({ entries, structures, siteLabels }: Workspace, entry: number): FinishedRun {
  const { id, structure: key, labels: pairs, warnings } = entries.get(entry);
  const [structure, labels] = [structures.atoms(key), new Map(pairs)];
  const { energy, method, ...values } = computedValuesOf({
    structure,
    labels,
    siteLabels: siteLabels.ofEntry(entry),
  });
  if (energy === undefined || method === undefined)
    throw new UserError(`${quote(id)} is not the result of a calculation.`);
  const relaxed = labels.get('relaxation_converged');
  return {
    ...values,
    structure,
    energy,
    method,
    isCutShort: warnings.includes(CUT_SHORT),
    isRelaxed: relaxed === undefined ? undefined : /^t/i.test(String(relaxed)),
  };
}
