import type { Structure } from '../chem/structure.ts';
import { moleculeOf } from './parse.ts';

/** What an augmentation does to a molecule, by the numbers of its atoms and bonds. */
export interface Alteration {
  readonly masked: ReadonlySet<number>;
  readonly removedAtoms: ReadonlySet<number>;
  readonly removedBonds: ReadonlySet<number>;
}

/** An SVG. A masked atom is drawn as a question mark. */
export function drawMolecule(
  structure: Structure,
  [width, height]: readonly [number, number],
  alteration?: Alteration,
): string {
  const { molecule } = moleculeOf(structure);
  molecule.inventCoordinates();
  for (const atom of alteration?.masked ?? []) molecule.setAtomCustomLabel(atom, '?');
  for (const bond of alteration?.removedBonds ?? []) molecule.markBondForDeletion(bond);
  for (const atom of alteration?.removedAtoms ?? []) molecule.markAtomForDeletion(atom);
  if (alteration !== undefined) molecule.deleteMarkedAtomsAndBonds();
  const options = {
    suppressChiralText: true,
    suppressCIPParity: true,
    suppressESR: true,
    noStereoProblem: true,
    noImplicitHydrogen: alteration !== undefined,
  };
  return molecule.toSVG(width, height, 'molecule', options);
}
