import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { cross, type Vec3 } from '../chem/vector.ts';
import { moleculeOf } from './parse.ts';
import { toolkit } from './toolkit.ts';

/** The search takes minutes for a protein. */
const MOST_ATOMS = 400;

let hasTables = false;

/** Centred, and turned so that it is flattest along x, from where the viewer first looks, and longest along y. */
function facingTheViewer(points: readonly number[][]): Float64Array {
  const centred = new Matrix([...points]).center('column');
  const { eigenvectorMatrix: axes } = new EigenvalueDecomposition(centred.transpose().mmul(centred), {
    assumeSymmetric: true,
  });
  const axis = (column: number): Vec3 => [axes.get(0, column), axes.get(1, column), axes.get(2, column)];
  const [flattest, longest] = [axis(0), axis(2)];
  // The third axis comes from the other two, so that a chiral molecule is not mirrored.
  const turn = new Matrix([flattest, longest, cross(flattest, longest)].map((row) => [...row]));
  return Float64Array.from(centred.mmul(turn.transpose()).to1DArray());
}

/** A molecule that came as SMILES gets one plausible conformer, from torsion statistics: not an energy minimum. */
export function withGeometry(structure: Structure): Structure {
  if (structure.lacksGeometry !== true) return structure;
  const { ConformerGenerator, Resources } = toolkit();
  if (!hasTables) Resources.registerFromNodejs();
  hasTables = true;
  const sites = structure.speciesOfSite.length;
  const placed =
    sites <= MOST_ATOMS
      ? new ConformerGenerator(1).getOneConformerAsMolecule(moleculeOf(structure).molecule)
      : null;
  if (placed?.getAllAtoms() !== sites) throw new UserError('no 3D conformer could be made of this molecule');
  // The toolkit's y points down and its z away.
  const points = Array.from({ length: sites }, (_, atom) => [
    placed.getAtomX(atom),
    -placed.getAtomY(atom),
    -placed.getAtomZ(atom),
  ]);
  return { ...structure, positions: facingTheViewer(points), lacksGeometry: undefined };
}
