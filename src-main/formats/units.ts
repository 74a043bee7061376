// Other programs' units in ours, which are eV, Å and eV/Å³. CODATA 2018.

/** In eV. */
export const HARTREE = 27.211386245988;
export const RYDBERG = HARTREE / 2;
export const KJ_PER_MOL = 1 / 96.48533212;
export const KCAL_PER_MOL = 4.184 * KJ_PER_MOL;

/** In eV/Å³. */
export const GIGAPASCAL = 1 / 160.21766208;
export const KILOBAR = GIGAPASCAL / 10;
