// Finds the column of SMILES in a table, by its heading or by its cells.
import { UserError } from '../../base/errors.ts';
import { readSmiles } from '../../molecules/parse.ts';
import { isMissing } from '../labels.ts';
import { plainCell } from './decimal-mark.ts';
import type { Row, Rows } from './delimited.ts';
import { findHeader } from './find-header.ts';
import { findIdColumn, plainHeading } from './headings.ts';
import { looksLikeQuantity } from './quantities.ts';

export interface SmilesLayout {
  /** Made up, on line 0, for a table without one. */
  readonly header: Row;
  readonly source: number;
  /** −1 if there is none. */
  readonly idColumn: number;
}

export const SMILES_HEADING =
  /^(?:(?:canonical|isomeric|can|iso)[\s_-]?)?smiles?(?:[\s_-]?(?:string|code))?$/i;
const MOLECULE_HEADING = /smiles|^(?:smi|mol|molecule|structure)$/i;
const NAME_HEADING = /^(?:mol(?:ecule)?|compound|cmpd)[\s_-]?(?:\w*id|name)$|^iupac|^title$/i;

/** A table with one of these lists crystals, and its SMILES are a label of theirs. */
const CRYSTAL_HEADING = /^(?:(?:material|mp|cif|qmof|j)id|refcode|file(?:name)?|mof(?:name)?)$/;
const PART_HEADING = /linker|ligand|solvent|guest|adsorbate|substituent|group/i;

const SAMPLE_ROWS = 30;

/** Outside brackets, SMILES has only these elements. The toolkit is more lenient, and slow to load. */
const SPELLING = /^(?=[A-Za-z[])(?:Cl|Br|[BCNOPSFIbcnops\d@+\-()=#$:/\\.%]|\[\d*[A-Za-z][\w@+:-]*\])+$/;

/** What no formula, grade or lattice has: a chain, a bond, a branch or a ring. */
const BEYOND_FORMULAS = /^(?![BF]CC$).*?(?:CC|[=#[(]|[A-Za-z](\d)[A-Za-z]{2,}\1)/;

function isSmiles(cell: string): boolean {
  if (cell.length > 2000 || !SPELLING.test(cell)) return false;
  try {
    readSmiles(cell);
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

function smilesIn({ cells }: Row, column: number): string {
  return plainCell(cells.at(column) ?? '').split(/\s/)[0];
}

/** A first column of text holds the names, and the others are called as in a table of labels without a header. */
function madeUpHeader(rows: readonly Row[], width: number, source: number): Row {
  const others = Array.from({ length: width }, (_, column) => column).filter((column) => column !== source);
  const names = others.slice(0, 1).find((column) => {
    const cells = rows.map((row) => row.cells.at(column) ?? '');
    return !cells.some(looksLikeQuantity) && new Set(cells).size === cells.length;
  });
  const labels = others.filter((column) => column !== names);
  const headingOf = (column: number): string => {
    if (!labels.includes(column)) return column === source ? 'smiles' : 'name';
    return labels.length === 1 ? 'target' : `target_${String(labels.indexOf(column) + 1)}`;
  };
  return { line: 0, cells: Array.from({ length: width }, (_, column) => headingOf(column)) };
}

function layoutByCells(table: Rows, source: number): SmilesLayout | undefined {
  const sample = table.rows.slice(0, SAMPLE_ROWS);
  if (!sample.some((row) => SPELLING.test(smilesIn(row, source).slice(0, 2000)))) return undefined;
  const first = sample.findIndex((row) => isSmiles(smilesIn(row, source)));
  if (first < 0) return undefined;
  const above = sample.slice(0, first).findLast(({ cells }) => table.width === 1 && cells.length === 1);
  const header =
    (table.hasHeader === true ? sample[0] : findHeader(table, (row) => row === sample[first])) ??
    above ??
    madeUpHeader(sample.slice(first), table.width, source);
  const cells = sample
    .filter((row, place) =>
      header.line === 0 && table.hasHeader !== true ? place >= first : row.line > header.line,
    )
    .map((row) => smilesIn(row, source))
    .filter((cell) => !isMissing(cell));
  const [molecules, heading] = [cells.filter(isSmiles), header.cells.at(source) ?? ''];
  const isNamed = MOLECULE_HEADING.test(heading) && sample.includes(header);
  const isLabel =
    (PART_HEADING.test(heading) && findIdColumn(header) !== undefined) ||
    header.cells.some((cell) => CRYSTAL_HEADING.test(plainHeading(cell)));
  if (2 * molecules.length <= cells.length || (isLabel && !/^(?:mol|molecule|structure)$/i.test(heading)))
    return undefined;
  if (!isNamed && !molecules.some((cell) => BEYOND_FORMULAS.test(cell))) return undefined;
  const named = header.cells.findIndex(
    (cell, column) => column !== source && (NAME_HEADING.test(cell) || /[\s_-](?:id|name)$/i.test(cell)),
  );
  const idColumn = findIdColumn(header) ?? named;
  return { header, source, idColumn: idColumn === source ? named : idColumn };
}

/** Undefined if the table has no column of SMILES. Of several, one whose heading says so is taken, or else the first. */
export function findSmiles(table: Rows): SmilesLayout | undefined {
  for (const header of table.rows.slice(0, 10)) {
    const source = header.cells.findIndex((cell) => SMILES_HEADING.test(cell));
    if (source < 0) continue;
    const idColumn = findIdColumn(header) ?? header.cells.findIndex((cell) => NAME_HEADING.test(cell));
    return { header, source, idColumn };
  }
  const layouts = Array.from(
    { length: table.width },
    (_, column) => layoutByCells(table, column) ?? [],
  ).flat();
  return layouts.find(({ header, source }) => MOLECULE_HEADING.test(header.cells[source])) ?? layouts.at(0);
}
