// A move is [sites + 3, 3]: each site's displacement in Å, then a symmetric strain of the whole, applied after them.
import { type Calculation, fromVoigt, largestForce } from '../chem/calculation.ts';
import { isFixedAlong, maskAxes } from '../chem/fixed-sites.ts';
import { matrixOf } from '../chem/matrix.ts';
import { type CrystalSymmetry, symmetriseTensor, symmetriseVectors } from '../chem/site-symmetry.ts';
import { crystalLattice, siteCount, type Structure, volume } from '../chem/structure.ts';
import {
  add,
  AXES,
  combineRows,
  dot,
  type Mat3,
  mapRows,
  orthonormalFrame,
  type Vec3,
  vectorAt,
} from '../chem/vector.ts';

export function strainOf(move: Float64Array): Mat3 {
  return matrixOf((row, column) => move[move.length - 9 + 3 * row + column]);
}

export function applyMove(structure: Structure, move: Float64Array): Structure {
  const strain = strainOf(move);
  const strained = (vector: Vec3): Vec3 => add(vector, combineRows(strain, vector));
  const positions = new Float64Array(structure.positions.length);
  for (let site = 0; site < siteCount(structure); site++)
    positions.set(strained(add(vectorAt(structure.positions, site), vectorAt(move, site))), 3 * site);
  return { ...structure, positions, lattice: structure.lattice && mapRows(structure.lattice, strained) };
}

/** The longest force on an atom, or row of the stress times the volume of an atom, as ASE's cell filters have it. */
export function largestPull(gradient: Float64Array): number {
  const sites = gradient.length / 3 - 3;
  return Math.max(largestForce(gradient.subarray(0, -9)), largestForce(gradient.subarray(-9)) / sites);
}

/** Which moves a structure may make. */
export class Freedom {
  private readonly structure: Structure;
  private readonly movesCell: boolean;
  private readonly symmetry: CrystalSymmetry | undefined;

  constructor(structure: Structure, fixedCell: boolean, symmetry?: CrystalSymmetry) {
    [this.structure, this.symmetry] = [structure, symmetry];
    this.movesCell = !fixedCell && crystalLattice(structure) !== null;
  }

  /** Of the energy, by the moves that are allowed. */
  gradient({ forces, stress }: Calculation): Float64Array {
    const gradient = new Float64Array(forces.length + 9);
    gradient.set(forces.map((force) => -force));
    const size = volume(this.structure) ?? 0;
    if (stress !== null)
      gradient.set(
        fromVoigt(stress).flatMap((row) => row.map((value) => value * size)),
        forces.length,
      );
    return this.allowed(gradient);
  }

  /** Takes out of a move, in place, what would shift a fixed atom or cell. A fixed atom keeps its fractional coordinates. */
  hold(move: Float64Array): Float64Array {
    if (!this.movesCell) move.fill(0, -9);
    this.structure.fixed?.forEach((mask, site) => {
      if (mask === 0) return;
      const free = AXES.filter((axis) => !isFixedAlong(mask, axis)).map(
        (axis) => maskAxes(this.structure)[axis],
      );
      const frame = free.length === 0 ? [] : orthonormalFrame(free[0], free.at(1)).slice(0, free.length);
      const wanted = vectorAt(move, site);
      for (const axis of AXES)
        move[3 * site + axis] = frame.reduce((total, unit) => total + dot(unit, wanted) * unit[axis], 0);
    });
    return move;
  }

  /** Also takes out what would break the symmetry. */
  allowed(move: Float64Array): Float64Array {
    if (this.symmetry !== undefined) {
      move.set(symmetriseVectors(this.symmetry, move.subarray(0, -9)));
      move.set(symmetriseTensor(this.symmetry, strainOf(move)).flat(), move.length - 9);
    }
    return this.hold(move);
  }
}
