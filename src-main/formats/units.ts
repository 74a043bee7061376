// Other programs' units in ours, which are eV, Å and eV/Å³. CODATA 2018.
import { FileError, quote } from '../base/errors.ts';
import { GIGAPASCAL } from '../chem/calculation.ts';
import { BOHR } from './numbers.ts';

/** In eV. */
export const HARTREE = 27.211386245988;
export const RYDBERG = HARTREE / 2;
export const KJ_PER_MOL = 1 / 96.48533212;
export const KCAL_PER_MOL = 4.184 * KJ_PER_MOL;

/** In eV/Å³. */
export const KILOBAR = GIGAPASCAL / 10;

type Sizes = readonly (readonly [names: string, size: number])[];

/** Looks a unit up by any of its names, in any letter case, and refuses one that it does not know. */
function unitsOf(quantity: string, sizes: Sizes): (name: string, line?: number) => number {
  const byName = new Map(sizes.flatMap(([names, size]) => names.split(' ').map((name) => [name, size])));
  return (name, line) => {
    const size = byName.get(name.trim().toLowerCase());
    if (size === undefined) throw new FileError(`${quote(name)} is not a known unit of ${quantity}`, line);
    return size;
  };
}

/** In Å. */
export const lengthUnit = unitsOf('length', [
  ['a å ang angstrom angstroms', 1],
  ['bohr a0 au a.u.', BOHR],
  ['pm', 0.01],
  ['nm', 10],
  ['cm', 1e8],
  ['m', 1e10],
]);

/** In eV. */
export const energyUnit = unitsOf('energy', [
  ['ev', 1],
  ['mev', 0.001],
  ['ha hartree a.u.', HARTREE],
  ['mha', HARTREE / 1000],
  ['ry rydberg', RYDBERG],
  ['mry', RYDBERG / 1000],
  ['kj/mol', KJ_PER_MOL],
  ['kcal/mol', KCAL_PER_MOL],
]);

/** In eV/Å. */
export const forceUnit = unitsOf('force', [
  ['ev/a ev/ang ev/angstrom', 1],
  ['ha/bohr hartree/bohr a.u.', HARTREE / BOHR],
  ['ry/au ry/bohr', RYDBERG / BOHR],
]);

/** In eV/Å³. */
export const pressureUnit = unitsOf('pressure', [
  ['ev/a**3 ev/ang**3', 1],
  ['ha/bohr**3 hartree/bohr**3', HARTREE / BOHR ** 3],
  ['ry/bohr**3', RYDBERG / BOHR ** 3],
  ['gpa', GIGAPASCAL],
  ['mpa', GIGAPASCAL / 1e3],
  ['pa', GIGAPASCAL / 1e9],
  ['kbar', KILOBAR],
  ['bar', KILOBAR / 1e3],
  ['atm', 101325e-9 * GIGAPASCAL],
]);
