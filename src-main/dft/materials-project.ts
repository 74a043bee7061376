// How the Materials Project computed its hull: pymatgen's MPRelaxSet, with the potentials of 2023.
import type { Composition } from '../chem/composition.ts';
import { element } from '../chem/elements.ts';
import type { Lattice } from '../chem/lattice.ts';
import { determinant, norm, type Vec3, vectorOf } from '../chem/vector.ts';
import { usesHubbardU } from '../stability/corrections.ts';

type BySymbol = Partial<Record<string, number>>;

/** eV */
export const CUTOFF = 520;

/** k-points in each Å⁻³ of the reciprocal cell. */
const K_POINT_DENSITY = 64;

/** eV, on the d shell. */
// prettier-ignore
const HUBBARD_U: BySymbol = { V: 3.25, Cr: 3.7, Mn: 3.9, Fe: 5.3, Co: 3.32, Ni: 6.2, Mo: 4.38, W: 6.2 };

/** µB */
const HIGH_MOMENTS: BySymbol = { V: 5, Cr: 5, Mn: 5, Fe: 5, Ni: 5, Mo: 5, W: 5, Ce: 5, Eu: 10 };
const LOW_MOMENT = 0.6;

/** Often magnetic too, though they start from the low moment. */
const OTHER_MAGNETS = ['Co', 'Gd', 'U', 'Np', 'Pu'];

const POTCAR_ENDINGS = Object.entries({
  _pv: 'Na Mg Ti V Cr Mn Fe Ni Cu Nb Mo Tc Ru Rh Hf Ta W Re Os',
  _sv: 'Li Be K Ca Sc Rb Sr Y Zr Cs Ba',
  _d: 'Ga Ge In Sn Tl Pb',
  _3: 'Pr Nd Pm Sm Tb Dy Ho Er Tm Lu',
  _2: 'Yb',
});

/** Such as "Fe_pv". Undefined from polonium to radium and beyond plutonium, which the Materials Project leaves out. */
export function potcarOf(atomicNumber: number): string | undefined {
  if ((atomicNumber > 83 && atomicNumber < 89) || atomicNumber > 94) return undefined;
  const { symbol } = element(atomicNumber);
  return symbol + (POTCAR_ENDINGS.find(([, symbols]) => symbols.split(' ').includes(symbol))?.[0] ?? '');
}

/** Of an element in a compound of this composition, in eV. */
export function hubbardUOf(atomicNumber: number, composition: Composition): number {
  return usesHubbardU(composition) ? (HUBBARD_U[element(atomicNumber).symbol] ?? 0) : 0;
}

export function initialMomentOf(atomicNumber: number): number {
  return HIGH_MOMENTS[element(atomicNumber).symbol] ?? LOW_MOMENT;
}

/** The elements for which a run without spin is likely to miss the ground state. Oxygen alone is a triplet. */
export function magneticElements(composition: Composition): number[] {
  return [...composition.keys()].filter((number) => {
    const { symbol } = element(number);
    return (
      symbol in HIGH_MOMENTS || OTHER_MAGNETS.includes(symbol) || (symbol === 'O' && composition.size === 1)
    );
  });
}

/** The number of k-points along each reciprocal axis. */
export function kMeshOf(lattice: Lattice): Vec3 {
  const [a, b, c] = lattice.map(norm);
  const points = (K_POINT_DENSITY * (2 * Math.PI) ** 3) / Math.abs(determinant(lattice));
  return vectorOf((axis) => Math.max(1, Math.floor(Math.cbrt(points * a * b * c) / norm(lattice[axis]))));
}
