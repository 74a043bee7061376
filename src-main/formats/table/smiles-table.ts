import { FileError, quote, UserError } from '../../base/errors.ts';
import { readSmiles } from '../../molecules/parse.ts';
import { isMissing } from '../labels.ts';
import type { Parsed, ParsedStructure, ShareListener } from '../records.ts';
import { NOT_UNICODE } from '../text.ts';
import { decimalMarks, looksNumeric, plainCell } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findIdColumn, labelColumn } from './header.ts';
import { labelValue } from './read-label-table.ts';

const SMILES_HEADING = /^(?:(?:canonical|isomeric|can|iso)[\s_-]?)?smiles?(?:[\s_-]?(?:string|code))?$/i;
const NAME_HEADING = /^(?:mol(?:ecule)?|compound|cmpd)[\s_-]?(?:\w*id|name)$|^iupac|^title$/i;

function attemptRow(line: number, read: () => ParsedStructure): ParsedStructure | FileError {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return new FileError(error.message, line);
  }
}

function isSmiles(cell: string): boolean {
  return (
    /^[A-Za-z[][\w@+\-[\]()=#$:/\\.%]+$/.test(cell) &&
    !(
      attemptRow(0, () => ({ structure: readSmiles(cell), labels: new Map(), warnings: [] })) instanceof
      FileError
    )
  );
}

/** The header and the column: by its heading, or one called "mol", "molecule" or "structure" that holds SMILES. */
function findSmiles(rows: readonly Row[]): [Row, number] | undefined {
  for (const [place, row] of rows.slice(0, 10).entries()) {
    const named = row.cells.findIndex((cell) => SMILES_HEADING.test(cell));
    const holds = (cell: string, column: number): boolean =>
      /^(?:mol|molecule|structure)$/i.test(cell) &&
      rows.slice(place + 1, place + 4).every(({ cells }) => isSmiles(cells.at(column) ?? ''));
    const column = named >= 0 ? named : row.cells.findIndex(holds);
    if (column >= 0) return [row, column];
  }
  return undefined;
}

/** A molecule for each row. Undefined if the table has no column of SMILES. */
export function readSmilesTable(
  { rows }: Pick<Rows, 'rows'>,
  onShare?: ShareListener,
  isEncodingGuessed = false,
): Parsed | undefined {
  const found = findSmiles(rows);
  if (found === undefined) return undefined;
  const [header, source] = found;
  const body = rows.filter(({ line, cells }) => line > header.line && cells.join() !== header.cells.join());
  const idColumn = findIdColumn(header) ?? header.cells.findIndex((cell) => NAME_HEADING.test(cell));
  const columns = header.cells
    .map((cell, index) => labelColumn(cell, index))
    .filter(({ index, name }) => ![source, idColumn].includes(index) && !/^(?:Unnamed: \d+)?$/.test(name));
  const marks = decimalMarks(
    body,
    columns.map(({ index }) => index),
  );
  const units = new Map(columns.flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const])));
  const numeric = columns.filter(
    ({ index }) => 2 * body.filter(({ cells }) => looksNumeric(cells.at(index) ?? '')).length > body.length,
  );
  return body.values().map(({ line, cells }, row) =>
    attemptRow(line, () => {
      onShare?.(row / body.length);
      const [smiles] = plainCell(cells.at(source) ?? '').split(/\s/);
      if (isMissing(smiles)) throw new UserError('the row has no SMILES');
      if (cells.slice(header.cells.length).some(Boolean))
        throw new UserError(`the row has more cells than the table's ${header.cells.length}`);
      const labels = columns.flatMap(({ name, index }, order) => {
        const value = labelValue(cells.at(index) ?? '', marks[order]);
        return value === undefined ? [] : [[name, value] as const];
      });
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
          .concat(isEncodingGuessed && row === 0 ? [NOT_UNICODE] : []),
      };
    }),
  );
}

/** A .smi file: SMILES, then perhaps a name, on each line. */
export function readSmilesList(lines: Iterable<string>, onShare?: ShareListener): Parsed {
  const rows = [...lines]
    .map((text, index) => ({ line: index + 1, cells: /^\s*(\S*)\s*(.*?)\s*$/.exec(text)?.slice(1) ?? [''] }))
    .filter(({ cells: [first] }) => first !== '' && !first.startsWith('#') && !SMILES_HEADING.test(first));
  return readSmilesTable({ rows: [{ line: 0, cells: ['smiles', 'name'] }, ...rows] }, onShare) ?? [];
}
