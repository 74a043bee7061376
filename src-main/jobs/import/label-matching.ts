import { quote } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { stemOf } from '../../formats/file-names.ts';
import { type LabelRow, type LabelTable, withIdsOf } from '../../formats/table/read-label-table.ts';
import { shownId } from '../../sources/material-ids.ts';
import type { Sample, TableMatch } from '../../store/jobs.ts';
import type { Workspace } from '../../store/workspace.ts';

export type Named = ReturnType<Workspace['entries']['names']>[number];

export interface Matching {
  readonly pairs: readonly { readonly row: LabelRow; readonly entry: number }[];
  readonly summary: TableMatch;
  /** As it reads beside these structures. Its errors and warnings are the ones to report. */
  readonly table: LabelTable;
}

const SAMPLE_SIZE = 200;

export function sampleOf(names: readonly string[]): Sample {
  return { count: names.length, first: names.slice(0, SAMPLE_SIZE) };
}

/** An id as a spreadsheet may have mangled it: in another case, with its file's ending, or "007" as 7 or 7.0. */
function loosely(id: string): string {
  const plain = stemOf(id.replace(/[\\/](?:POS|CONT|XDAT)CAR$/, '')).toLowerCase();
  return /^mp-[a-z]{8}$/.test(plain) ? shownId(plain) : plain.replace(/^0*(\d+)(?:\.0+)?$/, '$1');
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** Finds a row's entries. Two folders may each have a "1.cif"; a table then means the one in its own folder. */
function createFinder(names: readonly Named[], file: string): (id: string) => Named[] {
  // Each index is made when it is first needed; most tables need only the first.
  const indexBy = (keyOf: (named: Named) => string): ((key: string) => Named[] | undefined) => {
    let index: Map<string, Named[]> | undefined;
    return (key) => (index ??= Map.groupBy(names, keyOf)).get(key);
  };
  const byGivenName = indexBy(({ givenName }) => givenName);
  const byName = indexBy(({ name }) => name);
  const byLooseName = indexBy(({ givenName }) => loosely(givenName));
  // A structure with an id of its own may still be listed by its file.
  const byFile = indexBy(({ source }) => loosely(source));
  return (id) => {
    const found =
      byGivenName(id) ??
      byName(id) ??
      byGivenName(stemOf(id)) ??
      byLooseName(loosely(id)) ??
      byFile(loosely(id)) ??
      [];
    if (found.length <= 1) return found;
    const byPath = found.filter(({ source }) => source.replaceAll('\\', '/').endsWith(`/${id}`));
    const nearby =
      byPath.length > 0 ? byPath : found.filter(({ source }) => source.startsWith(folderOf(file)));
    return nearby.length === 1 ? nearby : found;
  };
}

export function matchTable(names: readonly Named[], file: string, given: LabelTable): Matching {
  const find = createFinder(names, file);
  const table = withIdsOf(given, { count: names.length, has: (id) => id !== '' && find(id).length > 0 });
  const { rows, columns } = table;
  const [pairs, unmatched, ambiguous]: [{ row: LabelRow; entry: number }[], string[], string[]] = [
    [],
    [],
    [],
  ];
  for (const row of rows) {
    const found = find(row.id);
    if (found.length === 1) pairs.push({ row, entry: found[0].entry });
    else (found.length === 0 ? unmatched : ambiguous).push(row.id);
  }
  const summary = {
    file,
    columns: columns.map(({ name, unit }) => ({ name, unit })),
    matched: pairs.length,
    unmatched: sampleOf(unmatched),
    ambiguous: sampleOf(ambiguous),
  };
  return { pairs, summary, table };
}

/** Returns how many labels had another value before. */
export function applyMatching(workspace: Workspace, dataset: number, { pairs, summary }: Matching): number {
  const { datasets } = workspace;
  let replaced = 0;
  workspace.transaction(() => {
    summary.columns.forEach(({ name, unit }, index) => {
      let column: number | undefined;
      for (const { row, entry } of pairs) {
        const value = row.values[index];
        if (value === undefined) continue;
        column ??= datasets.ensureLabelColumn(dataset, name, unit);
        replaced += Number(datasets.setLabel(entry, column, value));
      }
    });
    datasets.touch(dataset);
  });
  return replaced;
}

/** An import that is `partial` expects rows without a structure. */
export function matchWarnings(
  { file, matched, unmatched, ambiguous }: TableMatch,
  isPartial: boolean,
): string[] {
  const describe = ({ count, first }: Sample, fault: string): string[] =>
    count === 0 ? [] : [`${file}: ${counted(count, 'row')} ${fault}: ${listed(first.map(quote), 3, count)}.`];
  return [
    ...(isPartial && matched > 0 ? [] : describe(unmatched, 'matched no structure')),
    ...describe(ambiguous, 'matched several structures and gave no label'),
  ];
}
