import { GIGAPASCAL } from '../chem/calculation.ts';
import { BOHR } from './numbers.ts';
import { HARTREE, KCAL_PER_MOL, KJ_PER_MOL, RYDBERG } from './units.ts';

export type Quantity = 'energy' | 'force' | 'stress';

const ENERGIES: ReadonlyMap<string, number> = new Map([
  ['ev', 1],
  ['mev', 0.001],
  ...['hartree', 'ha', 'eh'].map((name) => [name, HARTREE] as const),
  ...['rydberg', 'ry'].map((name) => [name, RYDBERG] as const),
  ['kj/mol', KJ_PER_MOL],
  ['kcal/mol', KCAL_PER_MOL],
]);

const LENGTHS: ReadonlyMap<string, number> = new Map([
  ...['a', 'å', 'ang', 'angstrom'].map((name) => [name, 1] as const),
  ['bohr', BOHR],
  ['nm', 10],
]);

/** What turns a number in `unit` into eV, eV/Å or eV/Å³. Kilobars are left out: VASP's have the opposite sign. */
export function factorOf(quantity: Quantity, unit: string): number | undefined {
  const name = unit.slice(0, 40).normalize('NFKC').toLowerCase().replaceAll(' ', '');
  if (quantity === 'energy') return ENERGIES.get(name);
  if (quantity === 'stress' && name === 'gpa') return GIGAPASCAL;
  const parts = (quantity === 'force' ? /^(.+)\/(\p{L}+)$/u : /^(.+)\/(\p{L}+)(?:\^|\*\*)?3$/u).exec(name);
  const [energy, length] = [ENERGIES.get(parts?.[1] ?? ''), LENGTHS.get(parts?.[2] ?? '')];
  return energy === undefined || length === undefined
    ? undefined
    : energy / length ** (quantity === 'force' ? 1 : 3);
}
