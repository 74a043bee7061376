import type { Calculation } from '../chem/calculation.ts';
import type { CrystalSymmetry } from '../chem/site-symmetry.ts';
import type { Structure } from '../chem/structure.ts';

export interface Evaluation extends Calculation {
  /** eV, [sites]. They add up to `energy`. */
  readonly energies: Float64Array;
}

/** All that a simulation knows of a potential. */
export interface Potential {
  /** A `symmetry` that holds exactly lets it compute equivalent atoms once. It does not change the answer. */
  compute(structure: Structure, symmetry?: CrystalSymmetry): Promise<Evaluation>;
}
