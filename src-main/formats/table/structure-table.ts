import { FileError } from '../../base/errors.ts';
import { attempt } from '../attempt.ts';
import { isMissing } from '../labels.ts';
import type { Parsed, ParsedStructure, ShareListener } from '../records.ts';
import { labelsAt, readColumns, unitsOf } from './column-values.ts';
import { plainCell } from './decimal-mark.ts';
import type { Rows } from './delimited.ts';
import { findLayout } from './header.ts';

/** Reads the text of a cell as a structure file. Undefined if it does not look like one. */
export type CellReader = (text: string) => Parsed | undefined;

/** A table with a structure in each row, such as a CIF. Undefined if the table has no such column. */
export function readStructureTable(
  table: Rows,
  readCell: CellReader,
  onShare?: ShareListener,
): Parsed | undefined {
  const holdsStructure = (cell: string): boolean =>
    cell.length > 40 && /\n|^\{/.test(cell) && readCell(cell) !== undefined;
  const sample = table.rows.slice(0, 20).find(({ cells }) => cells.some(holdsStructure));
  if (sample === undefined) return undefined;
  const structureColumns = [...sample.cells.keys()].filter((index) => holdsStructure(sample.cells[index]));
  const layout = findLayout({ ...table, hasHeader: table.hasHeader ?? table.rows.indexOf(sample) === 1 });
  const labelColumns = layout.columns.filter(({ index }) => !structureColumns.includes(index));
  const columns = readColumns(layout.body, labelColumns, table.delimiter);
  const units = unitsOf(columns);
  // Of an initial and a final structure, the labels belong to the final one.
  const source =
    structureColumns.findLast((index) => !/init|unrelax/i.test(table.rows[0].cells.at(index) ?? '')) ??
    structureColumns[0];

  return layout.body.values().map(({ cells }, row) => {
    onShare?.(row / layout.body.length);
    const id = structureColumns.includes(layout.idColumn) ? '' : plainCell(cells.at(layout.idColumn) ?? '');
    return attempt(`row ${String(row + 1)}${id === '' ? '' : ` (${id})`}`, (): ParsedStructure => {
      const text = cells.at(source) ?? '';
      const found = isMissing(text) ? [] : [...(readCell(text) ?? [])];
      if (found.length !== 1) throw new FileError('its cell does not hold one structure');
      const [parsed] = found;
      if (parsed instanceof FileError) throw parsed;
      const labels = new Map([...parsed.labels, ...labelsAt(columns, row)]);
      const warnings = [
        ...parsed.warnings,
        ...(row === 0 ? columns.flatMap((column) => column.warnings) : []),
      ];
      return { ...parsed, ownId: id || parsed.ownId, labels, units, warnings };
    });
  });
}
