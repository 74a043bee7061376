import { quote } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { stemOf } from '../../formats/file-names.ts';
import type { LabelRow, LabelTable } from '../../formats/table/read-label-table.ts';
import type { Workspace } from '../../store/workspace.ts';

export interface LabelMatch {
  readonly entries: readonly number[];
  readonly replaced: number;
  readonly warnings: readonly string[];
}

type Named = ReturnType<Workspace['entries']['names']>[number];

/** An id as a spreadsheet may have mangled it: in another case, with its file's ending, or "007" as 7 or 7.0. */
function loosely(id: string): string {
  return stemOf(id)
    .toLowerCase()
    .replace(/^0*(\d+)(?:\.0+)?$/, '$1');
}

function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** Finds a row's entries. Two folders may each have a "1.cif"; a table then means the one in its own folder. */
function createFinder(names: readonly Named[], file: string): (row: LabelRow) => Named[] {
  const byGivenName = Map.groupBy(names, ({ givenName }) => givenName);
  const byName = Map.groupBy(names, ({ name }) => name);
  const byLooseName = Map.groupBy(names, ({ givenName }) => loosely(givenName));
  // A structure with an id of its own may still be listed by its file.
  const byFile = Map.groupBy(names, ({ source }) => loosely(source));
  return ({ id }) => {
    const exact = byGivenName.get(id) ?? byName.get(id) ?? byGivenName.get(stemOf(id));
    const found = exact ?? byLooseName.get(loosely(id)) ?? byFile.get(loosely(id)) ?? [];
    if (found.length <= 1) return found;
    const byPath = found.filter(({ source }) => source.replaceAll('\\', '/').endsWith(`/${id}`));
    const nearby =
      byPath.length > 0 ? byPath : found.filter(({ source }) => source.startsWith(folderOf(file)));
    return nearby.length === 1 ? nearby : found;
  };
}

/** Gives a table's labels to the entries that its ids name. `isPartial` imports expect rows without a structure. */
export function applyLabelTable(
  workspace: Workspace,
  dataset: number,
  file: string,
  table: LabelTable,
  isPartial: boolean,
): LabelMatch {
  const { datasets } = workspace;
  const find = createFinder(workspace.entries.names(dataset), file);
  const rows = table.rows.map((row) => ({ row, found: find(row) }));
  const matched = rows.filter(({ found }) => found.length === 1);
  let replaced = 0;
  workspace.transaction(() => {
    table.columns.forEach(({ name, unit }, index) => {
      let column: number | undefined;
      for (const { row, found } of matched) {
        const value = row.values[index];
        if (value === undefined) continue;
        column ??= datasets.ensureLabelColumn(dataset, name, unit);
        replaced += Number(datasets.setLabel(found[0].entry, column, value));
      }
    });
  });
  const describe = (left: typeof rows, fault: string): string[] =>
    left.length === 0
      ? []
      : [
          `${counted(left.length, 'row')} ${fault}: ${listed(
            left.map(({ row }) => quote(row.id)),
            3,
          )}.`,
        ];
  const unmatched = isPartial && matched.length > 0 ? [] : rows.filter(({ found }) => found.length === 0);
  const ambiguous = rows.filter(({ found }) => found.length > 1);
  const warnings = [
    ...describe(unmatched, 'matched no structure'),
    ...describe(ambiguous, 'matched several structures and gave no label'),
    ...table.warnings,
  ];
  return {
    entries: matched.map(({ found }) => found[0].entry),
    replaced,
    warnings: warnings.map((text) => `${file}: ${text}`),
  };
}
