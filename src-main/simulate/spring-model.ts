// A first guess at the Hessian: springs between near atoms, which also tie the atoms to the cell's strain.
// After the preconditioners of Packwood et al., J. Chem. Phys. 144, 164109 (2016), and Mones et al., Sci. Rep. 8, 13991 (2018).
import { addScaled, dotProduct } from '../base/arrays.ts';
import { covalentRadii } from '../chem/covalent-radii.ts';
import { forEachNeighbor } from '../chem/neighbors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';
import type { Freedom } from './freedom.ts';

/** A spring between atoms that just touch, and 2.5 Å apart, in eV/Å². Shorter bonds are stiffer, as by Badger's rule. */
const STIFFNESS = 2;
const USUAL_BOND = 2.5;

/** How fast a spring weakens as its length grows past the atoms' radii, and at what multiple of them it ends. */
const [DECAY, REACH] = [4, 1.7];

/** The stiffness across a bond over that along it. It stands for the angles. */
const ACROSS = 0.1;

/** Holds each atom in its place (eV/Å²) and the cell in its shape (eV for each atom), where no spring does. */
const [TETHER, CELL_TETHER] = [0.2, 1];

const MOST_ITERATIONS = 40;
const TOLERANCE = 0.02;

export class SpringModel {
  private readonly freedom: Freedom;
  /** For each spring: its two sites, its vector, and its stiffness. */
  private readonly springs: number[] = [];
  private readonly diagonal: Float64Array;

  constructor(structure: Structure, freedom: Freedom) {
    this.freedom = freedom;
    const [radii, sites] = [covalentRadii(structure), siteCount(structure)];
    this.diagonal = new Float64Array(3 * sites + 9).fill(TETHER).fill(CELL_TETHER * sites, -9);
    forEachNeighbor(
      structure,
      2 * REACH * radii.reduce((a, b) => Math.max(a, b)),
      (center, neighbor, distance, x, y, z) => {
        const touching = radii[center] + radii[neighbor];
        if (neighbor < center || distance > REACH * touching) return;
        const full = STIFFNESS * (USUAL_BOND / touching) ** 2 * Math.exp(DECAY * (1 - distance / touching));
        // An atom meets its own image from both sides.
        const stiffness = neighbor === center ? full / 2 : full;
        this.springs.push(center, neighbor, x, y, z, stiffness);
        for (let axis = 0; axis < 3 && neighbor !== center; axis++)
          for (const site of [center, neighbor]) this.diagonal[3 * site + axis] += stiffness / 3;
        for (let at = 3 * sites; at < 3 * sites + 9; at++)
          this.diagonal[at] += (stiffness * distance ** 2) / 9;
      },
    );
  }

  /** The move that this `pull` would cause, by conjugate gradients. */
  solve(pull: Float64Array): Float64Array {
    const [move, rest] = [new Float64Array(pull.length), this.freedom.hold(pull.slice())];
    const scaledRest = (): Float64Array => rest.map((value, at) => value / this.diagonal[at]);
    let direction = scaledRest();
    let size = dotProduct(rest, direction);
    const enough = size * TOLERANCE ** 2;
    for (let iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
      const response = this.freedom.hold(this.resistance(direction));
      const length = size / dotProduct(direction, response);
      addScaled(move, length, direction);
      addScaled(rest, -length, response);
      const [next, last] = [scaledRest(), size];
      size = dotProduct(rest, next);
      addScaled(next, size / last, direction);
      direction = next;
    }
    return move;
  }

  /** The Hessian times a move. */
  resistance(move: Float64Array): Float64Array {
    const { springs } = this;
    const cell = move.length - 9;
    const result = move.map((value, at) => value * (at < cell ? TETHER : (CELL_TETHER * cell) / 3));
    const [xx, xy, xz, , yy, yz, , , zz] = move.subarray(cell);
    for (let at = 0; at < springs.length; at += 6) {
      const [from, to, x, y, z] = [
        3 * springs[at],
        3 * springs[at + 1],
        springs[at + 2],
        springs[at + 3],
        springs[at + 4],
      ];
      const dx = move[to] - move[from] + xx * x + xy * y + xz * z;
      const dy = move[to + 1] - move[from + 1] + xy * x + yy * y + yz * z;
      const dz = move[to + 2] - move[from + 2] + xz * x + yz * y + zz * z;
      const along = ((1 - ACROSS) * (dx * x + dy * y + dz * z)) / (x * x + y * y + z * z);
      const fx = springs[at + 5] * (ACROSS * dx + along * x);
      const fy = springs[at + 5] * (ACROSS * dy + along * y);
      const fz = springs[at + 5] * (ACROSS * dz + along * z);
      result[to] += fx;
      result[to + 1] += fy;
      result[to + 2] += fz;
      result[from] -= fx;
      result[from + 1] -= fy;
      result[from + 2] -= fz;
      result[cell] += fx * x;
      result[cell + 4] += fy * y;
      result[cell + 8] += fz * z;
      result[cell + 1] += (fx * y + fy * x) / 2;
      result[cell + 2] += (fx * z + fz * x) / 2;
      result[cell + 5] += (fy * z + fz * y) / 2;
    }
    [result[cell + 3], result[cell + 6], result[cell + 7]] = [
      result[cell + 1],
      result[cell + 2],
      result[cell + 5],
    ];
    return result;
  }
}
