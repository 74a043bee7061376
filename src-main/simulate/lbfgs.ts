import { addScaled, dotProduct } from '../base/arrays.ts';
import type { SpringModel } from './spring-model.ts';

const MEMORY = 20;

/** How far the measured stiffness may scale the spring model, either way. */
const MOST_SCALING = 10;

/** Limited-memory BFGS (Nocedal and Wright, algorithm 7.4), with a spring model in the place of its first guess. */
export class Lbfgs {
  private pairs: { move: Float64Array; change: Float64Array; curvature: number }[] = [];

  /** `change` is what a move did to the gradient. Where the surface curves down it says nothing of a minimum. */
  learn(move: Float64Array, change: Float64Array): boolean {
    const curvature = dotProduct(move, change);
    if (curvature > 0) this.pairs = [{ move, change, curvature }, ...this.pairs.slice(0, MEMORY - 1)];
    return curvature > 0;
  }

  forget(): void {
    this.pairs = [];
  }

  /** The move to where the minimum seems to be. */
  propose(gradient: Float64Array, springs: SpringModel): Float64Array {
    const rest = gradient.map((value) => -value);
    const shares = this.pairs.map(({ move, change, curvature }) => {
      const share = dotProduct(move, rest) / curvature;
      addScaled(rest, -share, change);
      return share;
    });
    const newest = this.pairs.at(0);
    const softness = newest ? dotProduct(newest.move, springs.resistance(newest.move)) / newest.curvature : 1;
    const scaling = Math.min(MOST_SCALING, Math.max(1 / MOST_SCALING, softness));
    const proposal = springs.solve(rest).map((value) => value * scaling);
    for (const [age, { move, change, curvature }] of [...this.pairs.entries()].reverse())
      addScaled(proposal, shares[age] - dotProduct(change, proposal) / curvature, move);
    return proposal;
  }
}
