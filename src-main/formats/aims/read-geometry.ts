// The geometry.in of FHI-aims. Each keyword after an atom applies to that atom.
import { FileError } from '../../base/errors.ts';
import { WHOLLY_FIXED } from '../../chem/fixed-sites.ts';
import { pureSpecies } from '../../chem/structure.ts';
import { combineRows } from '../../chem/vector.ts';
import { parseArithmetic } from '../dft/arithmetic.ts';
import { type Atom, elementOfSpecies, frameOf, ghostWarnings } from '../dft/atoms.ts';
import { latticeIn, quotesInput, type Row, rowsOf, vectorIn } from '../dft/input-rows.ts';
import type { Parsed } from '../records.ts';
import type { TextFormat } from '../text-format.ts';

const COMMENT = /#.*/;

function maskIn({ fields }: Row): number {
  const value = fields.at(1)?.toLowerCase() ?? '';
  if (/^[xyz]$/.test(value)) return 1 << 'xyz'.indexOf(value);
  return /^\.?t/.test(value) ? WHOLLY_FIXED : 0;
}

function* readGeometry(text: Iterable<string>): Parsed {
  const rows = rowsOf(text, COMMENT).toArray();
  const vectors = rows.filter(({ keyword }) => keyword === 'lattice_vector');
  const lattice = vectors.length === 0 ? null : latticeIn(vectors, 1, 1, vectors[0].line);
  const atoms: Atom[] = [];
  let atom: Atom | undefined;
  let ghosts = 0;
  for (const row of rows) {
    const { keyword, fields, line } = row;
    if (keyword === 'atom' || keyword === 'atom_frac') {
      let position = vectorIn(row, 1);
      if (keyword === 'atom_frac') {
        if (lattice === null) throw new FileError('atom_frac needs three lattice_vector lines', line);
        position = combineRows(lattice, position);
      }
      atom = { position, species: pureSpecies(elementOfSpecies(fields.at(4) ?? '', line)) };
      atoms.push(atom);
    } else if (['lattice_vector', 'empty', 'pseudocore'].includes(keyword)) {
      atom = undefined;
      if (keyword !== 'lattice_vector') ghosts++;
    } else if (atom && keyword === 'constrain_relaxation') atom.fixed = (atom.fixed ?? 0) | maskIn(row);
    else if (atom && keyword === 'initial_moment') atom.moment = parseArithmetic(fields.at(1) ?? '');
  }
  yield frameOf({ atoms, lattice }, ghostWarnings(ghosts));
}

export const AIMS_GEOMETRY: TextFormat = {
  looksLike: (head) =>
    !quotesInput(head) &&
    rowsOf(head, COMMENT)
      .take(12)
      .some(({ fields }) =>
        /^(?:atom(?:_frac)?(?: [-+.\d]\S*){3} [A-Za-z]\S*|lattice_vector(?: [-+.\d]\S*){3})$/.test(
          fields.join(' '),
        ),
      ),
  read: readGeometry,
};
