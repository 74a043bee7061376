import { UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { moleculeOf } from './parse.ts';
import { toolkit } from './toolkit.ts';

/** The search takes minutes for a protein. */
const MOST_ATOMS = 400;

let hasTables = false;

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
  const positions = new Float64Array(3 * sites);
  // The toolkit's y points down and its z away.
  for (let atom = 0; atom < sites; atom++)
    positions.set([placed.getAtomX(atom), -placed.getAtomY(atom), -placed.getAtomZ(atom)], 3 * atom);
  return { ...structure, positions, lacksGeometry: undefined };
}
