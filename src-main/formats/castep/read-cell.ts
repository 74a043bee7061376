// CASTEP's .cell file. Its symmetry operations describe the atoms that it lists, and add none.
import { FileError } from '../../base/errors.ts';
import type { Lattice } from '../../chem/lattice.ts';
import { mergeOccupants } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { parseArithmetic } from '../dft/arithmetic.ts';
import { type Atom, elementOfField, frameOf } from '../dft/atoms.ts';
import { latticeIn, latticeWith, quotesInput, type Row, rowsOf, vectorIn } from '../dft/input-rows.ts';
import type { Parsed } from '../records.ts';
import type { TextFormat } from '../text-format.ts';
import { lengthUnit } from '../units.ts';

interface Block {
  readonly line: number;
  readonly rows: Row[];
}

/** By name, in small letters and without the punctuation that CASTEP ignores. */
function blocksIn(text: Iterable<string>): Map<string, Block> {
  const blocks = new Map<string, Block>();
  let open: Block | undefined;
  for (const row of rowsOf(text, /[!#;].*|^\s*comment\b.*/i)) {
    if (!row.keyword.startsWith('%')) {
      open?.rows.push(row);
      continue;
    }
    const words = row.fields
      .join('')
      .toLowerCase()
      .replace(/[^a-z]/g, '');
    if (!words.startsWith('block')) open = undefined;
    else if (open === undefined)
      blocks.set(words.slice('block'.length), (open = { line: row.line, rows: [] }));
    else break;
  }
  if (open !== undefined) throw new FileError('this %BLOCK has no %ENDBLOCK', open.line);
  return blocks;
}

/** A block of lengths may begin with their unit. */
function withUnit({ rows }: Block): [rows: Row[], unit: number] {
  const first = rows.at(0);
  return first?.fields.length === 1 ? [rows.slice(1), lengthUnit(first.keyword, first.line)] : [rows, 1];
}

function latticeOf(blocks: ReadonlyMap<string, Block>): Lattice {
  const block = blocks.get('latticecart') ?? blocks.get('latticeabc');
  if (block === undefined) throw new FileError('the file has no LATTICE_CART or LATTICE_ABC block');
  const [rows, unit] = withUnit(block);
  if (blocks.has('latticecart')) return latticeIn(rows, 0, unit, block.line);
  const all = { ...block, keyword: '', fields: rows.flatMap(({ fields }) => fields) };
  const [lengths, angles] = [vectorIn(all, 0, unit, 'the lengths'), vectorIn(all, 3, 1, 'the angles')];
  return latticeWith({ lengths, angles }, block.line);
}

/** Fixes the atoms whose constraint is one term along x, y or z. Returns whether there are other constraints. */
function fixAtoms(rows: readonly Row[], ions: ReadonlyMap<string, readonly Atom[]>): boolean {
  const constraints = [...Map.groupBy(rows, ({ keyword }) => keyword).values()];
  const others = constraints.filter(([row, ...more]) => {
    const atom = ions.get(row.fields.at(1)?.toLowerCase() ?? '')?.at(Number(row.fields[2]) - 1);
    const axes = row.fields.slice(3).flatMap((field, axis) => (parseArithmetic(field) === 0 ? [] : [axis]));
    if (atom === undefined || more.length > 0 || axes.length !== 1) return true;
    atom.fixed = (atom.fixed ?? 0) | (1 << axes[0]);
    return false;
  });
  return others.length > 0;
}

function* readCell(text: Iterable<string>): Parsed {
  const blocks = blocksIn(text);
  const lattice = latticeOf(blocks);
  const atoms: Atom[] = [];
  const ions = new Map<string, Atom[]>();
  // The rows of one mixture share a site.
  const mixtures = new Map<string, number>();
  for (const name of ['positionsfrac', 'positionsabs']) {
    const [rows, unit] = withUnit(blocks.get(name) ?? { line: 0, rows: [] });
    for (const row of rows) {
      const given = vectorIn(row, 1, unit);
      const rest = row.fields.slice(4).join(' ');
      const [, mixture = '', weight = '1'] = /mixture[ :=(]+(\d+) ([^\s)]+)/i.exec(rest) ?? [];
      const occupant = {
        atomicNumber: elementOfField(row.fields[0], row.line),
        occupancy: parseArithmetic(weight) ?? 0,
      };
      if (occupant.occupancy <= 0 || occupant.occupancy > 1)
        throw new FileError('the weight in a MIXTURE should be above 0 and at most 1', row.line);
      const site = mixtures.get(mixture) ?? atoms.length;
      if (mixture !== '') mixtures.set(mixture, site);
      atoms[site] = {
        species: mergeOccupants([...(atoms.at(site)?.species ?? []), occupant]),
        position: name === 'positionsfrac' ? combineRows(lattice, given) : given,
        // Three numbers are a spin that is not collinear.
        moment: parseArithmetic(/(?:spin|magmom)[ :=]+([^\s=:]+)(?: [a-z]|$)/i.exec(rest)?.[1] ?? ''),
      };
      if (!ions.has(row.keyword)) ions.set(row.keyword, []);
      ions.get(row.keyword)?.push(atoms[site]);
    }
  }
  const hasOthers = fixAtoms(blocks.get('ionicconstraints')?.rows ?? [], ions);
  yield frameOf(
    { atoms, lattice },
    hasOthers ? ['Only the constraints that fix an atom along x, y or z were kept.'] : [],
  );
}

export const CASTEP_CELL: TextFormat = {
  kind: 'castep-cell',
  looksLike: (head) =>
    head.some((text) => /^\s*%block\s+(?:lattice_?(?:cart|abc)|positions_?(?:frac|abs))\b/i.test(text)) &&
    // ONETEP has the same blocks, in bohr, and this one besides.
    !head.some((text) => /^\s*%block\s+species\s*$/i.test(text)) &&
    !quotesInput(head),
  read: readCell,
};
