// https://docs.lammps.org/units.html
import { FileError, quote } from '../../base/errors.ts';
import { BOHR } from '../numbers.ts';
import { LAMMPS_UNITS, type ReadOptions } from '../read-options.ts';
import { HARTREE, KCAL_PER_MOL } from '../units.ts';

/** Each of a style's units in ours. One that is absent is not known. */
export interface UnitStyle {
  /** Å */
  readonly length: number;
  /** g/mol */
  readonly mass: number;
  /** e */
  readonly charge: number;
  /** eV/Å */
  readonly force?: number;
  /** fs */
  readonly time?: number;
}

const [GRAM, COULOMB] = [6.02214076e23, 1 / 1.602176634e-19];
const NEWTON = 1e-10 * COULOMB;

/** The two styles of atomistic work, metal and real, agree in these. */
const USUAL: UnitStyle = { length: 1, mass: 1, charge: 1 };

const STYLES: Record<(typeof LAMMPS_UNITS)[number], UnitStyle> = {
  metal: { ...USUAL, force: 1, time: 1000 },
  real: { ...USUAL, force: KCAL_PER_MOL, time: 1 },
  electron: { ...USUAL, length: BOHR, force: HARTREE / BOHR, time: 1 },
  si: { length: 1e10, mass: 1000 * GRAM, charge: COULOMB, force: NEWTON, time: 1e15 },
  cgs: { length: 1e8, mass: GRAM, charge: COULOMB / 2.99792458e9, force: 1e-5 * NEWTON, time: 1e15 },
  micro: { length: 1e4, mass: 1e-12 * GRAM, charge: 1e-12 * COULOMB, force: 1e-9 * NEWTON, time: 1e9 },
  nano: { length: 10, mass: 1e-18 * GRAM, charge: 1, force: 1e-12 * NEWTON, time: 1e6 },
};

/** What the file states wins, unless that is LAMMPS's default, lj, which says nothing of Å. */
export function unitStyleOf(stated: string | undefined, { lammpsUnits }: ReadOptions): UnitStyle {
  const name = LAMMPS_UNITS.find((known) => known === stated) ?? lammpsUnits;
  if (name !== undefined) return STYLES[name];
  if (stated === undefined) return USUAL;
  throw new FileError(
    `its units are ${quote(stated)}, which give no lengths in Å; if they are really others, name those, as in --lammps-units metal`,
  );
}
