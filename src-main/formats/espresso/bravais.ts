// The cells that pw.x builds from ibrav, as INPUT_PW documents them since version 6.5.
import { FileError } from '../../base/errors.ts';
import { type Lattice, latticeFromParameters } from '../../chem/lattice.ts';
import { combineRows, mapRows, type Mat3, scale, type Vec3, vectorAt, vectorOf } from '../../chem/vector.ts';
import { BOHR } from '../numbers.ts';
import type { Namelist } from './namelists.ts';

/** The primitive vectors of the centred lattices, in halves of the conventional ones. */
const CENTRINGS = new Map([
  [2, [-1, 0, 1, 0, 1, 1, -1, 1, 0]],
  [3, [1, 1, 1, -1, 1, 1, -1, -1, 1]],
  [-3, [-1, 1, 1, 1, -1, 1, 1, 1, -1]],
  [7, [1, -1, 1, 1, 1, 1, -1, -1, 1]],
  [9, [1, 1, 0, -1, 1, 0, 0, 0, 2]],
  [-9, [1, -1, 0, 1, 1, 0, 0, 0, 2]],
  [91, [2, 0, 0, 0, 1, -1, 0, 1, 1]],
  [10, [1, 0, 1, 1, 1, 0, 0, 1, 1]],
  [11, [1, 1, 1, -1, 1, 1, -1, -1, 1]],
  [13, [1, 0, -1, 0, 2, 0, 1, 0, 1]],
  [-13, [1, 1, 0, -1, 1, 0, 0, 0, 2]],
]);

/** "alat", in Å. */
export function latticeParameter(system: Namelist): number | undefined {
  return [(system.number('celldm') ?? 0) * BOHR, system.number('a') ?? 0].find((length) => length !== 0);
}

/** With the threefold axis along z, or else along (1, 1, 1). */
function rhombohedron(cosine: number, isAlongZ: boolean): Mat3 {
  const [x, y, z] = [(1 - cosine) / 2, (1 - cosine) / 6, (1 + 2 * cosine) / 3].map(Math.sqrt);
  const [u, v] = [z - 2 * Math.SQRT2 * y, z + Math.SQRT2 * y].map((part) => part / Math.sqrt(3));
  return rowsIn(isAlongZ ? [x, -y, z, 0, 2 * y, z, -x, -y, z] : [u, v, v, v, u, v, v, v, u]);
}

function rowsIn(numbers: readonly number[]): Mat3 {
  return [vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2)];
}

/** In units of `a`. */
function conventionalShape(ibrav: number, system: Namelist, a: number): Mat3 | undefined {
  const usesCelldm = (system.number('celldm') ?? 0) !== 0;
  const ratio = (index: number, name: string): number => {
    const value = usesCelldm ? system.number('celldm', index) : system.number(name.toLowerCase());
    if (value === undefined)
      throw new FileError(`this lattice needs ${usesCelldm ? `celldm(${index})` : name}, which is not set`);
    return usesCelldm ? value : value / a;
  };
  const cosine = (index: number, name: string): number =>
    (usesCelldm ? system.number('celldm', index) : system.number(name)) ?? 0;
  const cell = (lengths: Vec3, cosines: Vec3 = [0, 0, 0]): Mat3 | undefined =>
    latticeFromParameters({
      lengths,
      angles: vectorOf((axis) => (Math.acos(cosines[axis]) * 180) / Math.PI),
    });
  const unequal = (): Vec3 => [1, ratio(2, 'B'), ratio(3, 'C')];
  const isAmong = (...numbers: number[]): boolean => numbers.includes(ibrav);
  if (isAmong(1, 2, 3, -3)) return cell([1, 1, 1]);
  if (isAmong(4, 6, 7)) return cell([1, 1, ratio(3, 'C')], [0, 0, ibrav === 4 ? -0.5 : 0]);
  if (isAmong(5, -5)) return rhombohedron(cosine(4, 'cosab'), ibrav === 5);
  if (isAmong(8, 9, -9, 91, 10, 11)) return cell(unequal());
  if (isAmong(12, 13)) return cell(unequal(), [0, 0, cosine(4, 'cosab')]);
  if (isAmong(-12, -13)) return cell(unequal(), [0, cosine(5, 'cosac'), 0]);
  if (isAmong(14)) return cell(unequal(), [cosine(4, 'cosbc'), cosine(5, 'cosac'), cosine(6, 'cosab')]);
  throw new FileError(`ibrav = ${ibrav} is not one of pw.x's lattices`);
}

export function bravaisCells(ibrav: number, system: Namelist): { conventional: Lattice; primitive: Lattice } {
  const a = latticeParameter(system);
  if (a === undefined) throw new FileError('this lattice needs celldm(1) or A, and neither is set');
  const shape = conventionalShape(ibrav, system, a);
  if (a < 0 || shape?.flat().every(Number.isFinite) !== true)
    throw new FileError('no cell has these lengths and angles');
  const conventional = mapRows(shape, (row) => scale(row, a));
  const halves = CENTRINGS.get(ibrav);
  const primitive = halves && mapRows(rowsIn(halves), (row) => combineRows(conventional, scale(row, 0.5)));
  return { conventional, primitive: primitive ?? conventional };
}
