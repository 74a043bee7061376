// XCrySDen's XSF, also animated. Forces are in Ha/Å, but in eV/Å in ænet's dialect, which has the energy in a comment.
import { FileError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import type { Lattice, Periodicity } from '../../chem/lattice.ts';
import { NOT_PERIODIC, PERIODIC, pureSpecies } from '../../chem/structure.ts';
import { computedFrame } from '../calculation-labels.ts';
import { elementOfField, frameOf, ghostWarnings } from '../dft/atoms.ts';
import { latticeIn, type Row, rowOf, rowsOf, vectorIn } from '../dft/input-rows.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField } from '../numbers.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import type { TextFormat } from '../text-format.ts';
import { energyUnit, HARTREE } from '../units.ts';

const COMMENT = /#.*/;
const KEYWORD =
  /^(?:animsteps|crystal|slab|polymer|molecule|dim-group|(?:prim|conv|recip-\w+)(?:vec|coord)|atoms|begin_\w+)$/;

const PERIODICITIES: readonly Periodicity[] = [
  NOT_PERIODIC,
  [true, false, false],
  [true, true, false],
  PERIODIC,
];
const DIMENSIONS = ['molecule', 'polymer', 'slab', 'crystal'];

interface Section {
  readonly head: Row;
  readonly rows: Row[];
  /** eV, from the last comment that gave one. */
  readonly energy?: number;
  isLast?: boolean;
}

function* sectionsOf(lines: Iterable<string>): Generator<Section> {
  let section: Section | undefined;
  let energy: number | undefined;
  let line = 0;
  for (const text of lines) {
    const row = rowOf(text.replace(COMMENT, ''), ++line);
    if (row === undefined) {
      const stated = /^\s*#\s*total energy\s*=\s*(\S+)(?:\s+(\S+))?/i.exec(text);
      if (stated) energy = (parseField(stated[1]) ?? NaN) * energyUnit(stated.at(2) ?? 'eV', line);
    } else if (KEYWORD.test(row.keyword)) {
      if (section !== undefined) yield section;
      section = { head: row, rows: [], energy };
      // An energy belongs to one frame, but the dialect holds for all.
      if (energy !== undefined && ['primcoord', 'atoms'].includes(row.keyword)) energy = NaN;
    } else if (section?.head.keyword.startsWith('begin_') === false)
      checkAtomCount(section.rows.push(row) - 1, line);
  }
  if (section !== undefined) yield { ...section, isLast: true };
}

function frameIn(
  all: readonly Row[],
  lattice: Lattice | null,
  pbc: Periodicity,
  energy?: number,
): ParsedStructure {
  const rows = all.filter(({ keyword }) => keyword !== 'x' && keyword !== '0');
  const atoms = rows.map((row) => ({
    species: pureSpecies(elementOfField(row.fields[0], row.line)),
    position: vectorIn(row, 1),
  }));
  const { structure } = frameOf({ atoms, lattice, pbc });
  const forces = rows.every(({ fields }) => fields.length >= 7)
    ? new Float64Array(rows.flatMap((row) => vectorIn(row, 4, energy === undefined ? HARTREE : 1, 'a force')))
    : undefined;
  return computedFrame(structure, { energy, forces }, ghostWarnings(all.length - rows.length));
}

function* framesIn(lines: Iterable<string>): Generator<ParsedStructure, RunEnding> {
  let [steps, frames, atomCount] = [1, 0, 0];
  let lattice: Lattice | null = null;
  let pbc: Periodicity | undefined;
  for (const { head, rows, energy, isLast = false } of sectionsOf(lines)) {
    const { keyword, line } = head;
    const mayBeCut = isLast && frames > 0 && frames < steps;
    if (keyword === 'animsteps') steps = Number(head.fields[1]);
    else if (DIMENSIONS.includes(keyword)) pbc = PERIODICITIES[DIMENSIONS.indexOf(keyword)];
    else if (keyword === 'dim-group') pbc = PERIODICITIES.at(Number(rows.at(0)?.keyword));
    else if (keyword === 'primvec' && !mayBeCut) lattice = latticeIn(rows, 0, 1, line);
    // In a crystal's file, ATOMS is only what XCrySDen had on its screen.
    else if (keyword === 'primcoord' || (keyword === 'atoms' && (lattice === null || pbc === NOT_PERIODIC))) {
      const listed = keyword === 'atoms' ? rows : rows.slice(1);
      if (keyword === 'primcoord') atomCount = Number(rows.at(0)?.keyword);
      else if (!mayBeCut) atomCount = rows.length;
      const endsInRow = listed.at(-1)?.fields.length !== listed.at(0)?.fields.length;
      if (mayBeCut && (!(listed.length >= atomCount) || endsInRow)) break;
      if (listed.length !== atomCount)
        throw new FileError(
          `${counted(listed.length, 'atom is', 'atoms are')} listed, which is not the number stated`,
          line,
        );
      yield frameIn(listed, lattice, pbc ?? (lattice === null ? NOT_PERIODIC : PERIODIC), energy);
      frames++;
    }
  }
  if (frames === 0) throw new FileError('the file lists no atoms');
  return { isCutShort: frames < steps };
}

export const XSF: TextFormat = {
  kind: 'xsf',
  looksLike(head) {
    const rows = rowsOf(head, COMMENT).take(200).toArray();
    const announces = ({ keyword, fields }: Row, at: number): boolean =>
      fields.length <= 2 &&
      rows.at(at + 1)?.fields.length !== undefined &&
      (keyword === 'primvec' ||
        (keyword === 'atoms' && /^\w{1,3}(?: [-+.\d]\S*){3}/.test(rows[at + 1].fields.join(' '))));
    return KEYWORD.test(rows.at(0)?.keyword ?? '') && rows.some(announces);
  },
  read: (text): Parsed => framesOfRun(framesIn(text)),
};
