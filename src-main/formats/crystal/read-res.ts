// SHELX's .res and .ins, and the dialect of AIRSS, which lists the whole cell and puts its results in the title.
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { createStructure, PERIODIC, siteCount, type Structure } from '../../chem/structure.ts';
import {
  type AsymmetricSite,
  expandAsymmetricUnit,
  IDENTITY,
  type SymmetryOperation,
} from '../../chem/symmetry-expansion.ts';
import { add, combineRows, mapRows, scale, type Vec3, vectorOf } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { LABEL_UNITS } from '../calculation-labels.ts';
import { parseOperation } from '../cif/operations.ts';
import { elementOfSpecies } from '../dft/atoms.ts';
import { latticeWith, type Row, rowsOf, vectorIn } from '../dft/input-rows.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField } from '../numbers.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import type { TextFormat } from '../text-format.ts';

const COMMENT = /!.*|^\s*rem\b.*/i;

/** Any other word begins an atom. These may have a residue after an underscore. */
const INSTRUCTIONS = new Set(
  `abin acta afix anis ansc ansr basf bede bind bloc bond bump cell cgls chiv conf conn damp dang defs delu dfix disp eadp
  eqiv exti exyz flat fmap free fvar grid hfix hope htab isor l.s. latt laue list lone merg mole more move mpla ncsy neut omit
  part plan prig resi rigu rtab sadi same sfac shel simu size spec stir sump swat symm temp time titl twin twst unit wght wigl
  wpdb xnpd zerr`.split(/\s+/),
);

/** By the number of LATT, in sixths: P, I, R, F, A, B, C. */
const CENTRINGS = ['', '333', '422 244', '033 303 330', '033', '303', '330'];

/** Name, pressure in GPa, volume, enthalpy in eV, one or more spins, perhaps the number of atoms, and (symmetry). */
const AIRSS_TITLE = /^\S+ \S+ (\S+) \S+ (\S+)(?: [-+.\d]\S*)*? (?:(\d+) )?\(\S+\)(?: n - \d+)?$/;

const UNITS = new Map([...LABEL_UNITS, ['pressure', 'GPa']]);

/** The rows of each structure, with continued lines joined, and without what follows its atoms. */
function* entriesOf(text: Iterable<string>): Generator<Row[]> {
  let rows: Row[] = [];
  let [isOver, isFragment] = [false, false];
  for (const row of rowsOf(text, COMMENT)) {
    const last = rows.at(-1);
    if (row.keyword === 'titl') {
      if (rows.length > 0) yield rows;
      [rows, isOver] = [[row], false];
    } else if (row.keyword === 'end' || row.keyword === 'hklf') isOver = true;
    else if (row.keyword === 'frag' || row.keyword === 'fend') isFragment = row.keyword === 'frag';
    else if (isOver || isFragment) continue;
    else if (last?.fields.at(-1) === '=' && last.keyword !== 'titl' && last.fields.length < 1000)
      rows[rows.length - 1] = { ...last, fields: [...last.fields.slice(0, -1), ...row.fields] };
    else rows.push(row);
  }
  if (rows.length > 0) yield rows;
}

function operationsOf(rows: readonly Row[]): SymmetryOperation[] {
  const latt = rows.find(({ keyword }) => keyword === 'latt');
  const number = Number(latt?.fields.at(1) ?? 1);
  if (!/^-?[1-7]$/.test(String(number)))
    throw new FileError('LATT should be from 1 to 7, or from -1 to -7', latt?.line);
  const listed = rows
    .filter(({ keyword }) => keyword === 'symm')
    .map(({ fields, line }) => parseOperation({ text: fields.slice(1).join(''), line }));
  const proper = [IDENTITY, ...listed];
  const inverted = proper.map(({ rotation, translation }) => ({
    rotation: mapRows(rotation, (row) => scale(row, -1)),
    translation: scale(translation, -1),
  }));
  const shifts = `000 ${CENTRINGS[Math.abs(number) - 1]}`.trim().split(' ');
  return [...proper, ...(number > 0 ? inverted : [])].flatMap(({ rotation, translation }) =>
    shifts.map((sixths) => ({
      rotation,
      translation: add(
        translation,
        vectorOf((axis) => Number(sixths[axis]) / 6),
      ),
    })),
  );
}

/** SHELX writes 10 m + p for p times free variable m, where the first stands for 1; with a minus, for its complement. */
function decoded(value: number, variables: readonly number[], line: number): number {
  const m = Math.round(Math.abs(value) / 10);
  const p = value - Math.sign(value) * 10 * m;
  if (m <= 1) return p;
  if (m > variables.length) throw new FileError(`FVAR does not set the free variable ${m}`, line);
  return p * (value > 0 ? variables[m - 1] : variables[m - 1] - 1);
}

interface ListedAtom extends AsymmetricSite {
  /** SHELX's displacement, or AIRSS's spin. */
  readonly extra?: number;
}

function atomsOf(rows: readonly Row[], isAirss: boolean): ListedAtom[] {
  const valuesOf = (wanted: string): string[] =>
    rows.flatMap(({ keyword, fields }) => (keyword === wanted ? fields.slice(1) : []));
  // The long form of SFAC has scattering factors after the symbol.
  const symbols = valuesOf('sfac').filter((field) => parseField(field) === undefined);
  const variables = valuesOf('fvar').map(Number);
  const firstAtom = rows.findIndex(({ keyword }) => keyword === 'sfac');
  // PART and AFIX may set the occupancy of the atoms that follow, unless they give 11.
  const shared = new Map<string, number | undefined>();
  return rows.slice(firstAtom + 1).flatMap((row) => {
    const { keyword, fields, line } = row;
    if (keyword === 'part' || keyword === 'afix')
      shared.set(keyword, parseField(fields.at(keyword === 'part' ? 2 : 3) ?? ''));
    // Q names a peak of the difference map.
    if (INSTRUCTIONS.has(keyword.split('_')[0]) || /^q\d+$/.test(keyword)) return [];
    const given = vectorIn(row, 2);
    const symbol = /^[1-9]\d*$/.test(fields[1]) ? symbols.at(Number(fields[1]) - 1) : undefined;
    if (symbol === undefined) throw new FileError(`SFAC lists no element number ${quote(fields[1])}`, line);
    const fractional: Vec3 = isAirss ? given : vectorOf((axis) => decoded(given[axis], variables, line));
    const share =
      [...shared.values()].find((value = 11) => value !== 11) ?? parseField(fields.at(5) ?? '') ?? 1;
    const occupancy = decoded(share, variables, line);
    const extra = parseField(fields.at(6) ?? '');
    return occupancy > 0
      ? [{ atomicNumber: elementOfSpecies(symbol.replace('$', ''), line), occupancy, fractional, extra }]
      : [];
  });
}

function filledCell(
  atoms: readonly ListedAtom[],
  operations: readonly SymmetryOperation[],
  lattice: Lattice,
): Structure {
  checkAtomCount(atoms.length * operations.length);
  // SHELX divides an occupancy by the order of the site's symmetry. Other writers do not, and would exceed 1.
  const sites = atoms.map((atom) => {
    const images = siteCount(expandAsymmetricUnit([atom], operations, lattice).structure);
    const occupancy = (atom.occupancy * operations.length) / images;
    return {
      ...atom,
      occupancy: occupancy > 1.01 ? Math.min(1, atom.occupancy) : Math.min(1, Number(occupancy.toFixed(3))),
    };
  });
  return expandAsymmetricUnit(sites, operations, lattice).structure;
}

function structureOf(rows: readonly Row[]): ParsedStructure {
  const [first] = rows;
  const cell = rows.find(({ keyword }) => keyword === 'cell');
  if (cell === undefined) throw new FileError('the structure has no CELL line', first.line);
  const lengths = vectorIn(cell, 2, 1, 'the lengths');
  const lattice = latticeWith({ lengths, angles: vectorIn(cell, 5, 1, 'the angles') }, cell.line);
  const results = first.keyword === 'titl' ? AIRSS_TITLE.exec(first.fields.slice(0, 16).join(' ')) : null;
  const [pressure, enthalpy] = [1, 2].map((group) => parseField(results?.[group] ?? ''));
  const isAirss = pressure !== undefined && enthalpy !== undefined;
  const [atoms, operations] = [atomsOf(rows, isAirss), operationsOf(rows)];
  const isWhole = operations.length === 1 && atoms.every(({ occupancy }) => occupancy === 1);
  const structure = isWhole
    ? createStructure(
        atoms.map(({ atomicNumber, fractional }) => ({
          species: [{ atomicNumber, occupancy: 1 }],
          position: combineRows(lattice, fractional),
        })),
        lattice,
        PERIODIC,
      )
    : filledCell(atoms, operations, lattice);
  if (!isAirss) return { structure, labels: new Map(), warnings: [] };
  // Without it, the last number before the symmetry is a spin.
  const stated =
    first.fields.findIndex((field, at) => at > 1 && field.startsWith('(')) > 7 ? Number(results?.at(3)) : 0;
  if (stated > 0 && stated !== siteCount(structure))
    throw new FileError(
      `the title states ${counted(stated, 'atom')}, but the cell has ${siteCount(structure)}`,
      first.line,
    );
  const spins = isWhole && atoms.every(({ extra }) => extra !== undefined);
  return {
    title: first.fields[1],
    structure,
    // An enthalpy of 0 marks a structure that has not been computed.
    labels: new Map(enthalpy === 0 ? [] : Object.entries({ enthalpy, pressure })),
    units: UNITS,
    siteLabels: new Map(spins ? [['magmoms', Float64Array.from(atoms, ({ extra = 0 }) => extra)]] : []),
    warnings: [],
  };
}

export const RES: TextFormat = {
  kind: 'res',
  looksLike(head) {
    const rows = rowsOf(head, COMMENT).take(50).toArray();
    return (
      rows.at(0)?.keyword === 'titl' &&
      rows.some(({ keyword, fields }) => keyword === 'cell' && fields.length === 8)
    );
  },
  *read(text): Parsed {
    for (const rows of entriesOf(text)) yield attempt(rows[0].line, () => structureOf(rows));
  },
};
