// A Nosé–Hoover chain, split as in Martyna, Tuckerman, Tobias and Klein, Mol. Phys. 87, 1117 (1996). Times are in fs.
import { sum } from '../base/statistics.ts';

export interface ChainState {
  readonly positions: readonly number[];
  readonly velocities: readonly number[];
}

export const CHAIN_AT_REST: ChainState = { positions: [0, 0, 0], velocities: [0, 0, 0] };

/** Suzuki and Yoshida's weights, for an error of fourth order. */
const OUTER = 1 / (2 - Math.cbrt(2));
const SUBSTEPS = [OUTER, 1 - 2 * OUTER, OUTER];

export class Thermostat {
  private readonly positions: number[];
  private readonly velocities: number[];
  private readonly masses: readonly number[];
  /** Twice the kinetic energy, in eV, that each link keeps up in what lies before it. */
  private readonly targets: readonly number[];

  /** It holds so many degrees of `freedom` at `kT` eV, and answers within about `period`. */
  constructor(state: ChainState, freedom: number, kT: number, period: number) {
    [this.positions, this.velocities] = [[...state.positions], [...state.velocities]];
    this.targets = this.positions.map((_, link) => (link === 0 ? freedom : 1) * kT);
    this.masses = this.targets.map((target) => target * period ** 2);
  }

  get state(): ChainState {
    return { positions: [...this.positions], velocities: [...this.velocities] };
  }

  /** eV. Its part of the quantity that the run conserves. */
  get energy(): number {
    return sum(
      this.masses.map(
        (mass, link) => (mass * this.velocities[link] ** 2) / 2 + this.targets[link] * this.positions[link],
      ),
    );
  }

  /** Returns the factor by which the velocities with this `kinetic` energy change meanwhile. */
  advance(kinetic: number, time: number): number {
    const { positions, velocities, masses, targets } = this;
    let factor = 1;
    const kick = (link: number, half: number): void => {
      const twice = link === 0 ? 2 * kinetic * factor ** 2 : masses[link - 1] * velocities[link - 1] ** 2;
      const drag = Math.exp((-half * (velocities.at(link + 1) ?? 0)) / 2);
      velocities[link] = (velocities[link] * drag + (half * (twice - targets[link])) / masses[link]) * drag;
    };
    for (const share of SUBSTEPS) {
      const step = share * time;
      for (let link = masses.length - 1; link >= 0; link--) kick(link, step / 2);
      factor *= Math.exp(-step * velocities[0]);
      velocities.forEach((velocity, link) => (positions[link] += step * velocity));
      for (let link = 0; link < masses.length; link++) kick(link, step / 2);
    }
    return factor;
  }
}
