import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { siteCount } from '../chem/structure.ts';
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
  const groups = new Map(labels.map(([entry, value]) => [entry, groupNumber(value)]));
  const missing = entries
    .outlines(dataset)
    .filter(({ entry, composition }) => !groups.has(entry) && composition.size > 0);
  if (missing.length > MOST_FOUND_AT_ONCE) {
    if (groups.size > 0) return groups;
    throw new UserError(
      `To search ${counted(missing.length, 'structure')} by space group, first choose “Find space groups” under More.`,
    );
  }
  for (const { entry, structure: key } of missing) {
    const structure = structures.atoms(key);
    if (siteCount(structure) <= MOST_SITES_FOR_SYMMETRY) groups.set(entry, analyse(structure)?.number);
  }
  return groups;
}
