// The input of Quantum ESPRESSO's pw.x. cp.x shares it, and neb.x lists several sets of positions in it.
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { element } from '../../chem/elements.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { combineRows, norm } from '../../chem/vector.ts';
import { parseArithmetic } from '../dft/arithmetic.ts';
import { frameOf } from '../dft/atoms.ts';
import { latticeIn, quotesInput, type Row, vectorIn } from '../dft/input-rows.ts';
import { parseMoveFlags } from '../fixed-flags.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import type { TextFormat } from '../text-format.ts';
import { lengthUnit } from '../units.ts';
import { bravaisCells, latticeParameter } from './bravais.ts';
import { type Namelist, splitInput } from './namelists.ts';
import { expandSpaceGroup } from './space-group.ts';
import { elementOfLabel } from './species.ts';

const CARD =
  /^((?:atomic|cell|ref_cell|additional_k|k)_[a-z]+|occupations|constraints|solvents|hubbard|total_charge|\w+_image|end_\w+)\W*(\w*)/;

interface Card {
  readonly name: string;
  /** In small letters. Empty if there is none. */
  readonly option: string;
  readonly line: number;
  readonly rows: Row[];
}

function cardsIn(rows: readonly Row[]): Card[] {
  const cards: Card[] = [];
  for (const row of rows) {
    const match = CARD.exec(row.fields.join(' ').toLowerCase());
    if (match === null) cards.at(-1)?.rows.push(row);
    else cards.push({ name: match[1], option: match[2], line: row.line, rows: [] });
  }
  return cards;
}

function latticeOf(system: Namelist, card: Card | undefined): Lattice {
  const ibrav = system.number('ibrav') ?? 0;
  if (ibrav !== 0) return bravaisCells(ibrav, system).primitive;
  if (card === undefined) throw new FileError('the input has neither an ibrav nor CELL_PARAMETERS');
  const alat = latticeParameter(system);
  // Before version 5, the option named the symmetry.
  const isDefault = ['', 'cubic', 'hexagonal'].includes(card.option);
  const option = isDefault ? (alat === undefined ? 'bohr' : 'alat') : card.option;
  const unit = option === 'alat' ? alat : lengthUnit(option, card.line);
  if (unit === undefined)
    throw new FileError('the cell is in units of alat, but neither celldm(1) nor A is set', card.line);
  return latticeIn(card.rows.slice(0, 3), 0, unit, card.line);
}

/** By label, in small letters. */
function elementsOf(card: Card | undefined): Map<string, number> {
  const elements = new Map<string, number>();
  for (const { keyword, fields, line } of card?.rows ?? []) {
    const [label, massText = '', file = ''] = fields;
    const mass = parseArithmetic(massText);
    if (mass === undefined) continue;
    const hasItsMass = (named: number): boolean => Math.abs(element(named).mass - mass) < 0.1;
    elements.set(keyword, elementOfLabel(label, file, hasItsMass, line));
  }
  return elements;
}

function structureOf(positions: Card, cards: readonly Card[], system: Namelist): ParsedStructure {
  const last = (wanted: string): Card | undefined => cards.findLast(({ name }) => name === wanted);
  const elements = elementsOf(last('atomic_species'));
  const elementOf = ({ keyword, fields, line }: Row): number => {
    const known = elements.get(keyword);
    if (known === undefined) throw new FileError(`${quote(fields[0])} is not among the ATOMIC_SPECIES`, line);
    return known;
  };
  const count = system.number('nat') ?? positions.rows.length;
  const rows = positions.rows.slice(0, count);
  if (rows.length < count)
    throw new FileError(
      `nat is ${count}, but the input lists ${counted(rows.length, 'atom')}`,
      positions.line,
    );
  const spare = positions.rows.slice(count).filter(({ keyword }) => elements.has(keyword)).length;
  const warnings =
    spare > 0 ? [`Left out ${counted(spare, 'atom')} beyond nat = ${count}, as pw.x does.`] : [];

  const group = system.number('space_group') ?? 0;
  if ((group !== 0) !== (positions.option === 'crystal_sg'))
    throw new FileError('space_group and positions in crystal_sg need each other', positions.line);
  if (group !== 0) {
    const sites = rows.map((row) => {
      if (/^\d+[a-z]$/i.test(row.fields.at(1) ?? ''))
        throw new FileError(
          'Wyckoff letters are not read; give three coordinates, or import the output',
          row.line,
        );
      return { atomicNumber: elementOf(row), occupancy: 1, fractional: vectorIn(row, 1) };
    });
    return { structure: expandSpaceGroup(group, sites, system), labels: new Map(), warnings };
  }

  const lattice = latticeOf(system, last('cell_parameters'));
  const option = positions.option || 'alat';
  const alat = latticeParameter(system) ?? norm(lattice[0]);
  const unit = option === 'crystal' ? 1 : option === 'alat' ? alat : lengthUnit(option, positions.line);
  const atoms = rows.map((row) => ({
    species: pureSpecies(elementOf(row)),
    position: option === 'crystal' ? combineRows(lattice, vectorIn(row, 1)) : vectorIn(row, 1, unit),
    fixed: parseMoveFlags(row.fields.slice(4, 7)),
  }));
  return frameOf({ atoms, lattice }, warnings);
}

function* readPwInput(text: Iterable<string>): Parsed {
  const { system, rows } = splitInput(text);
  const cards = cardsIn(rows);
  for (const card of cards) if (card.name === 'atomic_positions') yield structureOf(card, cards, system);
}

export const PW_INPUT: TextFormat = {
  looksLike: (head) =>
    head.some((text) => /^\s*&system\b/i.test(text)) &&
    head.some((text) => /\bibrav\s*=|^\s*atomic_(?:species|positions)/i.test(text)) &&
    !quotesInput(head),
  read: readPwInput,
};
