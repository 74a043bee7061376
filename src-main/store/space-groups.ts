import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { analyse, MOST_SITES_FOR_SYMMETRY } from '../symmetry/analysis.ts';
import type { Datasets } from './datasets.ts';
import type { Entries } from './entries.ts';
import { groupNumber } from './entry-search.ts';
import type { StructureStore } from './structure-store.ts';

/** Finding more groups than this would hold a search up for many seconds. */
const MOST_FOUND_AT_ONCE = 2500;

const GROUP_LABEL = /^space_?group(?:_?(?:number|symbol))?$/i;

/** The number of each entry's space group: from its label, or else from its atoms. */
export function spaceGroupsOf(
  { datasets, entries, structures }: { datasets: Datasets; entries: Entries; structures: StructureStore },
  dataset: number,
): Map<number, number | undefined> {
  const columns = datasets.labelColumns(dataset).filter(({ name }) => GROUP_LABEL.test(name));
  const labels = columns.flatMap(({ id }) => [...datasets.labelValues(id)]);
  const groups = new Map<number, number | undefined>();
  for (const [entry, value] of labels) groups.set(entry, groups.get(entry) ?? groupNumber(value));
  const missing = entries
    .crystals(dataset, MOST_SITES_FOR_SYMMETRY)
    .filter(({ entry }) => groups.get(entry) === undefined);
  if (missing.length > MOST_FOUND_AT_ONCE)
    throw new UserError(
      `To search ${counted(missing.length, 'structure')} by space group, first choose “Find space groups” under More.`,
    );
  for (const { entry, structure } of missing) groups.set(entry, analyse(structures.atoms(structure))?.number);
  return groups;
}
