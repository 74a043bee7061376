import { ELEMENT_COUNT } from '../chem/elements.ts';
import type { SparseRows } from '../subjects/subjects.ts';
import type { Net } from '../topology/net.ts';
import { atomsOf, bondsOf } from './parse.ts';
import { type Molecule, toolkit } from './toolkit.ts';

/** After the element, each is one-hot in this many places; what lies beyond takes the nearest. */
const PROPERTIES: readonly (readonly [number, (molecule: Molecule, atom: number) => number])[] = [
  [7, (molecule, atom) => molecule.getNonHydrogenNeighbourCount(atom)],
  [5, (molecule, atom) => molecule.getAllHydrogens(atom)],
  [5, (molecule, atom) => molecule.getAtomCharge(atom) + 2],
  // The π bonds tell sp³, sp² and sp apart.
  [3, (molecule, atom) => molecule.getAtomPi(atom)],
  [2, (molecule, atom) => Number(molecule.isAromaticAtom(atom))],
  [7, (molecule, atom) => molecule.getAtomRingSize(atom) - 2],
  [2, (molecule, atom) => Number([1, 2].includes(molecule.getAtomParity(atom)))],
  [2, (molecule, atom) => Number(molecule.getAtomRadical(atom) !== 0)],
];

export const ATOM_FEATURES = PROPERTIES.reduce((total, [size]) => total + size, ELEMENT_COUNT);

/** A bond's type is five bits: double, triple, aromatic, conjugated, in a ring. */
export const BOND_TYPES = 32;

function bondType(molecule: Molecule, bond: number): number {
  const [isAromatic, order] = [molecule.isAromaticBond(bond), molecule.getBondOrder(bond)];
  const isConjugated =
    isAromatic ||
    (order === 1 && [0, 1].every((end) => molecule.getAtomPi(molecule.getBondAtom(end as 0 | 1, bond)) > 0));
  const bits = [!isAromatic && order === 2, order === 3, isAromatic, isConjugated, molecule.isRingBond(bond)];
  return bits.reduce((type, bit, place) => type | (Number(bit) << place), 0);
}

/** Of the atoms other than plain hydrogens, which are counted on their partners. Link k is bond k. */
export function describeMolecule(molecule: Molecule): { net: Net; features: SparseRows } {
  molecule.ensureHelperArrays(toolkit().Molecule.cHelperRings);
  const features = atomsOf(molecule).map((atom) => {
    let first = ELEMENT_COUNT + 1;
    const numbers = PROPERTIES.map(
      ([size, of]) => (first += size) - size + Math.max(0, Math.min(size - 1, of(molecule, atom))),
    );
    return [molecule.getAtomicNo(atom), ...numbers].map((number) => [number, 1] as const);
  });
  const links = bondsOf(molecule).map((bond) => ({
    from: molecule.getBondAtom(0, bond),
    to: molecule.getBondAtom(1, bond),
    type: bondType(molecule, bond),
  }));
  return { net: { nodes: features.length, links }, features };
}
