// Mineralogists keep a familiar cell by centring a group in a way that the tables do not list: I -1, F 1 2/d 1, C 4/m m m.
import { IDENTITY, type SymmetryOperation } from '../chem/symmetry-expansion.ts';
import { add, diagonalMatrix, scale, type Vec3, vectorOf } from '../chem/vector.ts';
import { operationsOf, settingsOfName } from './settings.ts';

const ZERO: Vec3 = [0, 0, 0];
const [A, B, C]: Vec3[] = [
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];
const CENTRINGS: Partial<Record<string, readonly Vec3[]>> = {
  a: [A],
  b: [B],
  c: [C],
  i: [[0.5, 0.5, 0.5]],
  f: [A, B, C],
};
const INVERSION: SymmetryOperation = { rotation: diagonalMatrix([-1, -1, -1]), translation: ZERO };

/** On the origin of the International Tables: at the inversion centre, else on the axis or the plane. */
function monoclinic(
  symbol: string,
  unique: number,
  centrings: readonly Vec3[],
): SymmetryOperation[] | undefined {
  const match = /^(?:(21?)(?:\/([mabcnd]))?|([mabcnd]))$/.exec(symbol);
  if (match === null) return undefined;
  const [turn, plane] = [match.at(1), match.at(2) ?? match.at(3)];
  if (plane === 'abc'[unique]) return undefined;
  const step = (axis: number): number =>
    plane === 'd' ? 0.25 : plane === 'n' || plane === 'abc'[axis] ? 0.5 : 0;
  const shift = vectorOf((axis) => (axis !== unique ? step(axis) : turn === '21' ? 0.5 : 0));
  // Two steps of a glide must be a translation of the lattice.
  if (plane === 'd' && !centrings.includes([A, B, C][unique])) return undefined;
  const signs = vectorOf((axis) => (axis === unique ? 1 : -1));
  const rotation = { rotation: diagonalMatrix(signs), translation: scale(shift, -1) };
  const mirror = { rotation: diagonalMatrix(scale(signs, -1)), translation: shift };
  if (plane === undefined) return [IDENTITY, rotation];
  return turn === undefined ? [IDENTITY, mirror] : [IDENTITY, rotation, INVERSION, mirror];
}

/** The operations that a name may mean, on each possible axis, the most usual first. Empty if it cannot be told. */
export function centredGroups(name: string): SymmetryOperation[][] {
  const spelled = name.toLowerCase().replace(/[\s_()]/g, '');
  const [centrings, symbol] = [CENTRINGS[spelled.charAt(0)], spelled.slice(1)];
  if (centrings === undefined) return [];
  const onAxis = (unique: number): SymmetryOperation[] | undefined => {
    const full = new RegExp(`^${'1'.repeat(unique)}(.+)${'1'.repeat(2 - unique)}$`).exec(symbol)?.[1] ?? '';
    return monoclinic(full, unique, centrings) ?? monoclinic(symbol, unique, centrings);
  };
  // Without screws and glides there is no origin to choose.
  const isPlainTetragonal = /^[cf]-?4(?:\/m)?(?:[2m]{2})?$/.test(spelled);
  const uncentred =
    symbol === '1' || symbol === '-1' || isPlainTetragonal
      ? settingsOfName(`P${symbol}`).map(operationsOf)
      : [1, 2, 0].map(onAxis).filter((operations) => operations !== undefined);
  return uncentred.map((operations) =>
    [ZERO, ...centrings].flatMap((centring) =>
      operations.map(({ rotation, translation }) => ({ rotation, translation: add(translation, centring) })),
    ),
  );
}
