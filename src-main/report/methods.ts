// How a report's numbers were made, and whose work they rest on.
import { BUNDLED } from '../base/bundled.ts';
import { determinant } from '../chem/vector.ts';
import { STRAINS } from '../simulate/elasticity.ts';
import { SCALED_CELLS, WIDEST_SCALING } from '../simulate/equation-of-state.ts';
import { DISPLACEMENT } from '../simulate/phonons/force-constants.ts';
import { EXACT_TOLERANCE, INTERPOLATED_TOLERANCE } from '../simulate/phonons/spectrum.ts';
import { TIGHT_FMAX } from '../simulate/strained.ts';
import { TEACHER } from '../stability/bundled-limits.ts';
import { LEVEL_OF_THEORY } from '../stability/verdict.ts';
import { resultOf, type StabilityReport } from './stability-report.ts';

/** The methods cite them by their number, from 1. */
export const CITATIONS = [
  'T. Koker, M. Kotak and T. Smidt, Training a foundation model for materials on a budget, arXiv:2508.16067 (2025).',
  'A. Jain et al., APL Mater. 1, 011002 (2013); A. Wang et al., Sci. Rep. 11, 15496 (2021).',
  'R. Hill, Proc. Phys. Soc. A 65, 349 (1952).',
  'F. Mouhat and F.-X. Coudert, Phys. Rev. B 90, 224104 (2014).',
  'F. Birch, Phys. Rev. 71, 809 (1947).',
  'K. Parlinski, Z. Q. Li and Y. Kawazoe, Phys. Rev. Lett. 78, 4063 (1997).',
  'W. Setyawan and S. Curtarolo, Comput. Mater. Sci. 49, 299 (2010); Y. Hinuma et al., Comput. Mater. Sci. 128, 140 (2017).',
];

export function methodsOf({ potential, reference, phonons }: StabilityReport): string[] {
  const constants = resultOf(phonons)?.constants;
  const atoms =
    constants && Math.abs(determinant(constants.supercell)) * constants.primitive.speciesOfSite.length;
  const model =
    potential === BUNDLED
      ? `Latticework’s bundled potential, which learned from ${TEACHER}`
      : `the potential ${potential}`;
  return [
    `No DFT was run. Energies, forces and stresses come from ${model}, a network of the Nequix architecture [1].`,
    `The crystal was relaxed with its symmetry kept, and measured against the convex hull of this reference: ${reference}. ${LEVEL_OF_THEORY} The corrections are those of [2].`,
    `For the other properties it was relaxed until no force exceeded ${TIGHT_FMAX} eV/Å. The elastic tensor is the slope of the stress at strains of ${STRAINS.map((size) => `${100 * size}%`).join(', ')}, with the atoms relaxed in each cell. The moduli are Hill’s averages [3], and the crystal is mechanically stable if the tensor is positive definite [4].`,
    `The equation of state [5] is fitted to ${SCALED_CELLS} cells of one shape, whose edges differ by up to ${100 * WIDEST_SCALING}% from the relaxed ones.`,
    `The phonons are harmonic, from displacements of ${DISPLACEMENT} Å in a supercell${atoms === undefined ? '' : ` of ${atoms} atoms`} [6], and are drawn along the standard path [7]. An imaginary frequency counts if it exceeds ${EXACT_TOLERANCE} THz at a wave vector that the supercell holds, or ${INTERPOLATED_TOLERANCE} THz at any other. Thermal properties are for a mole of primitive cells.`,
  ];
}
