// CASTEP's .geom and .md files, in atomic units. Each line ends in a tag, and each frame begins with its energies.
import { FileError } from '../../base/errors.ts';
import { toVoigt } from '../../chem/calculation.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { computedFrame } from '../calculation-labels.ts';
import { elementOfSpecies, frameOf } from '../dft/atoms.ts';
import { latticeIn, type Row, rowOf, vectorIn } from '../dft/input-rows.ts';
import { checkAtomCount } from '../limits.ts';
import { BOHR, parseField } from '../numbers.ts';
import type { ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import type { TextFormat } from '../text-format.ts';
import { HARTREE } from '../units.ts';

/** Energies, temperature, cell, stress, positions and forces. */
type Tagged = Record<'E' | 'T' | 'h' | 'S' | 'R' | 'F', Row[]>;

const isWhole = ({ R, F }: Tagged): boolean => R.length > 0 && F.length === R.length;

function frameIn(rows: Tagged): ParsedStructure {
  const { E, T, h, S, R, F } = rows;
  const [{ keyword, line }] = E;
  if (!isWhole(rows)) throw new FileError('this step lacks some positions or forces', line);
  const atoms = R.map((row) => ({
    species: pureSpecies(elementOfSpecies(row.fields[0], row.line)),
    position: vectorIn(row, 2, BOHR),
  }));
  const energy = (parseField(keyword) ?? NaN) * HARTREE;
  return computedFrame(frameOf({ atoms, lattice: latticeIn(h, 0, BOHR, line) }).structure, {
    energy,
    freeEnergy: energy,
    forces: new Float64Array(F.flatMap((row) => vectorIn(row, 2, HARTREE / BOHR, 'a force'))),
    // In molecular dynamics the tensor includes the motion of the atoms, so it is not the structure's stress.
    stress:
      S.length === 3 && T.length === 0 ? toVoigt(latticeIn(S, 0, HARTREE / BOHR ** 3, line)) : undefined,
    method: { code: 'CASTEP' },
  });
}

function* framesIn(lines: Iterable<string>): Generator<ParsedStructure, RunEnding> {
  let rows: Tagged | undefined;
  let [line, endsInRow] = [0, false];
  for (const text of lines) {
    const row = rowOf(text, ++line);
    if (row === undefined) continue;
    const tag = row.fields.at(-2) === '<--' ? row.fields.at(-1) : undefined;
    endsInRow = tag === undefined || tag === 'c';
    if (tag === 'E') {
      if (rows !== undefined) yield frameIn(rows);
      rows = { E: [], T: [], h: [], S: [], R: [], F: [] };
    }
    if (tag === 'E' || tag === 'T' || tag === 'h' || tag === 'S' || tag === 'R' || tag === 'F')
      checkAtomCount(rows?.[tag].push(row) ?? 0, line);
  }
  if (rows === undefined || !isWhole(rows)) return { isCutShort: true };
  yield frameIn(rows);
  return { isCutShort: endsInRow };
}

export const CASTEP_TRAJECTORY: TextFormat = {
  looksLike: (head) =>
    /^\s*(?:BEGIN header|[-\d])/i.test(head.find((text) => text.trim() !== '') ?? '') &&
    [/\d +<-- E\s*$/, /\d +<-- h\s*$/].every((tag) => head.some((text) => tag.test(text))),
  read: (text) => framesOfRun(framesIn(text)),
  isRun: true,
};
