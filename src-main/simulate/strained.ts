import type { CrystalSymmetry } from '../chem/site-symmetry.ts';
import type { Structure } from '../chem/structure.ts';
import type { Mat3 } from '../chem/vector.ts';
import { applyMove } from './freedom.ts';
import type { Potential } from './potential.ts';
import { relax, type Relaxation } from './relax.ts';

export interface PropertyControls {
  /** The symmetry that a crystal has exactly. Without it the answers are the same, and slower to get. */
  readonly symmetryOf?: (structure: Structure) => CrystalSymmetry | undefined;
  /** Called with the share of the work that is done. */
  readonly onShare?: (share: number) => void;
}

/** eV/Å. A second derivative needs a minimum that is far more exact than an energy does. */
export const TIGHT_FMAX = 0.002;

/** Strains a crystal, and lets its atoms settle in the new cell. */
export function relaxStrained(
  potential: Potential,
  structure: Structure,
  strain: Mat3,
  { symmetryOf }: PropertyControls,
): Promise<Relaxation> {
  const move = new Float64Array(structure.positions.length + 9);
  move.set(strain.flat(), structure.positions.length);
  const strained = applyMove(structure, move);
  return relax(
    potential,
    strained,
    { fixedCell: true, fmax: TIGHT_FMAX },
    { symmetry: symmetryOf?.(strained) },
  );
}
