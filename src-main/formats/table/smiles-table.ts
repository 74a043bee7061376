import { FileError, quote, UserError } from '../../base/errors.ts';
import { readSmiles } from '../../molecules/parse.ts';
import { isMissing } from '../labels.ts';
import type { Parsed, ParsedStructure, ShareListener } from '../records.ts';
import { NOT_UNICODE } from '../text.ts';
import { labelsAt, readColumns, unitsOf } from './column-values.ts';
import { plainCell } from './decimal-mark.ts';
import type { Rows } from './delimited.ts';
import { isSameRow } from './find-header.ts';
import { isUnnamed, labelColumn } from './headings.ts';
import { findSmiles, SMILES_HEADING } from './smiles-column.ts';
import { withoutTotals } from './trimmings.ts';

function attemptRow(line: number, read: () => ParsedStructure): ParsedStructure | FileError {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return new FileError(error.message, line);
  }
}

/** A molecule for each row. Undefined if the table has no column of SMILES. */
export function readSmilesTable(
  table: Rows,
  onShare?: ShareListener,
  isEncodingGuessed = false,
): Parsed | undefined {
  const found = findSmiles(table);
  if (found === undefined) return undefined;
  const { header, source, idColumn } = found;
  const body = withoutTotals(table.rows.filter((row) => row.line > header.line && !isSameRow(row, header)));
  const labelColumns = header.cells
    .map((cell, index) => labelColumn(cell, index))
    .filter(({ index, name }) => ![source, idColumn].includes(index) && !isUnnamed(name));
  const columns = readColumns(body, labelColumns, table.delimiter);
  const units = unitsOf(columns);
  const numeric = columns.filter(
    ({ values }) => 2 * values.filter((value) => typeof value === 'number').length > body.length,
  );
  const ofTable = [
    ...columns.flatMap(({ warnings }) => warnings),
    ...(isEncodingGuessed ? [NOT_UNICODE] : []),
  ];
  return body.values().map(({ line, cells }, row) =>
    attemptRow(line, () => {
      onShare?.(row / body.length);
      const [smiles] = plainCell(cells.at(source) ?? '').split(/\s/);
      if (isMissing(smiles)) throw new UserError('the row has no SMILES');
      if (cells.slice(header.cells.length).some(Boolean))
        throw new UserError(`the row has more cells than the table's ${header.cells.length}`);
      const labels = labelsAt(columns, row);
      const ownId = (idColumn >= 0 && plainCell(cells.at(idColumn) ?? '')) || undefined;
      return {
        ownId,
        structure: readSmiles(smiles),
        labels: new Map([...labels, ['smiles', smiles]]),
        units,
        warnings: labels
          .flatMap(([name, value]) =>
            typeof value === 'string' && numeric.some((column) => column.name === name)
              ? [`Training will skip its ${quote(name)}, as ${quote(value)} is not a number.`]
              : [],
          )
          .concat(row === 0 ? ofTable : []),
      };
    }),
  );
}

/** A .smi file: SMILES, then perhaps a name, on each line. */
export function readSmilesList(lines: Iterable<string>, onShare?: ShareListener): Parsed {
  const rows = [...lines]
    .map((text, index) => ({ line: index + 1, cells: /^(\S*)\s*(.*)$/s.exec(text.trim())?.slice(1) ?? [''] }))
    .filter(({ cells: [first] }) => first !== '' && !first.startsWith('#') && !SMILES_HEADING.test(first));
  const header = { line: 0, cells: ['smiles', 'name'] };
  return readSmilesTable({ rows: [header, ...rows], width: 2, delimiter: '' }, onShare) ?? [];
}
