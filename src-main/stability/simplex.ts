/** eV/atom. A phase must lie this far below a mixture to replace a part of it. */
const LEAST_GAIN = 1e-10;

const LEAST_PIVOT = 1e-9;

export interface Mixture {
  /** eV/atom */
  readonly energy: number;
  /** The phases by the order in which they were added, and each one's share of the atoms. */
  readonly parts: readonly { readonly index: number; readonly fraction: number }[];
}

/**
 * The mixture of phases with the lowest energy at a composition, by the revised simplex method. The pure elements
 * are a feasible start, which a general solver would have to search for.
 */
export class MixtureSolver {
  private readonly size: number;
  /** Atomic fractions, [phases, elements]. */
  private readonly fractions: number[] = [];
  private readonly energies: number[] = [];

  /** The elements become the first phases. */
  constructor(elementEnergies: readonly number[]) {
    this.size = elementEnergies.length;
    elementEnergies.forEach((energy, own) => {
      this.add(
        elementEnergies.map((_, other) => Number(other === own)),
        energy,
      );
    });
  }

  add(fractions: readonly number[], energy: number): void {
    this.fractions.push(...fractions);
    this.energies.push(energy);
  }

  solve(target: readonly number[]): Mixture {
    const { size, energies } = this;
    const basis = target.map((_, index) => index);
    const amounts = [...target];
    const inverse = basis.map((row) => basis.map((column) => Number(row === column)));
    const potentials = energies.slice(0, size);
    for (let round = 0; ; round++) {
      // Many phases share a face, so the steepest descent can circle; Bland's rule cannot.
      const { entering, gain } = this.bestNewcomer(potentials, round > 20 * size);
      if (entering < 0) break;
      const direction = inverse.map((row) => this.dotPhase(row, entering));
      let [leaving, step] = [-1, Infinity];
      direction.forEach((slope, row) => {
        const room = slope > LEAST_PIVOT ? Math.max(0, amounts[row]) / slope : Infinity;
        if (room < step || (room === step && room < Infinity && basis[row] < basis[leaving]))
          [leaving, step] = [row, room];
      });
      const pivot = inverse[leaving].map((cell) => cell / direction[leaving]);
      for (let row = 0; row < size; row++) {
        amounts[row] -= step * direction[row];
        potentials[row] -= gain * pivot[row];
        for (let column = 0; column < size; column++) inverse[row][column] -= direction[row] * pivot[column];
      }
      [basis[leaving], amounts[leaving], inverse[leaving]] = [entering, step, pivot];
    }
    return {
      energy: basis.reduce((total, index, row) => total + amounts[row] * energies[index], 0),
      parts: basis
        .map((index, row) => ({ index, fraction: amounts[row] }))
        .filter(({ fraction }) => fraction > 1e-9),
    };
  }

  private dotPhase(vector: readonly number[], phase: number): number {
    const { size, fractions } = this;
    let total = 0;
    for (let axis = 0; axis < size; axis++) total += vector[axis] * fractions[phase * size + axis];
    return total;
  }

  /** The phase that lies farthest below the plane of the chemical potentials, or the first that does at all. */
  private bestNewcomer(
    potentials: readonly number[],
    takesFirst: boolean,
  ): { entering: number; gain: number } {
    const { energies } = this;
    let [entering, gain] = [-1, LEAST_GAIN];
    for (let phase = 0; phase < energies.length; phase++) {
      const depth = this.dotPhase(potentials, phase) - energies[phase];
      if (depth <= gain) continue;
      entering = phase;
      gain = depth;
      if (takesFirst) break;
    }
    return { entering, gain };
  }
}
