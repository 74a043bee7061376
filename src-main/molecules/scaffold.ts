import type { Structure } from '../chem/structure.ts';
import { atomsOf, moleculeOf } from './parse.ts';

/**
 * Bemis and Murcko, J. Med. Chem. 39, 2887 (1996): the rings, the chains between them, and the atoms doubly bonded to
 * those. Equal scaffolds give equal texts; a molecule without a ring gives the empty one.
 */
export function scaffoldOf(structure: Structure): string {
  const { molecule } = moleculeOf(structure);
  const places = (atom: number): number[] =>
    Array.from({ length: molecule.getConnAtoms(atom) }, (_, place) => place);
  const core = new Set(atomsOf(molecule));
  for (let size = Infinity; core.size < size;) {
    size = core.size;
    for (const atom of core)
      if (places(atom).filter((place) => core.has(molecule.getConnAtom(atom, place))).length < 2)
        core.delete(atom);
  }
  if (core.size === 0) return '';
  const isKept = (atom: number): boolean =>
    core.has(atom) ||
    places(atom).some(
      (place) => core.has(molecule.getConnAtom(atom, place)) && molecule.getConnBondOrder(atom, place) === 2,
    );
  molecule.deleteAtoms(
    Array.from({ length: molecule.getAllAtoms() }, (_, atom) => atom).filter((atom) => !isKept(atom)),
  );
  molecule.removeExplicitHydrogens();
  molecule.stripStereoInformation();
  return molecule.getIDCode();
}
