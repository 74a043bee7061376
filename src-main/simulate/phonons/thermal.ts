// What follows from the frequencies on an even mesh of wave vectors, in the harmonic approximation.
import { extent } from '../../base/statistics.ts';

/** J/(K mol), and K for each THz. */
const [GAS_CONSTANT, KELVIN_PER_TERAHERTZ] = [8.314462618, 47.9924307];

/** For each mole of cells. Programs rely on these names. */
export interface ThermalPoint {
  /** K */
  readonly temperature: number;
  /** At constant volume, in J/K. */
  readonly heatCapacity: number;
  readonly entropy: number;
  /** Of the vibrations alone, with their zero-point energy, in kJ. */
  readonly freeEnergy: number;
}

/** Programs rely on these names. */
export interface DensityOfStates {
  readonly frequencies: readonly number[];
  /** For each THz and cell. */
  readonly states: readonly number[];
}

const DENSITY_POINTS = 200;

/** Each of the `frequencies` stands for `weight` modes of a cell. Imaginary ones are left out. */
export function thermalPoint(frequencies: Float64Array, weight: number, temperature: number): ThermalPoint {
  let [capacity, entropy, free] = [0, 0, 0];
  for (const frequency of frequencies) {
    if (frequency <= 0) continue;
    const quantum = KELVIN_PER_TERAHERTZ * frequency;
    free += quantum / 2;
    if (temperature === 0) continue;
    const x = quantum / temperature;
    const [occupation, logarithm] = [1 / Math.expm1(x), Math.log(-Math.expm1(-x))];
    capacity += x * x * occupation * (occupation + 1);
    entropy += x * occupation - logarithm;
    free += temperature * logarithm;
  }
  const unit = weight * GAS_CONSTANT;
  return {
    temperature,
    heatCapacity: unit * capacity,
    entropy: unit * entropy,
    freeEnergy: (unit * free) / 1000,
  };
}

/** Each mode is spread as a Gaussian that is a little wider than the steps. */
export function densityOfStates(frequencies: Float64Array, weight: number): DensityOfStates {
  const [lowest, highest] = extent(frequencies);
  const margin = 0.04 * (highest - Math.min(0, lowest));
  const start = lowest < 0 ? lowest - margin : 0;
  const step = (highest + margin - start) / (DENSITY_POINTS - 1);
  const [width, states] = [2.5, new Array<number>(DENSITY_POINTS).fill(0)];
  for (const frequency of frequencies) {
    const place = (frequency - start) / step;
    for (
      let at = Math.max(0, Math.ceil(place - 4 * width));
      at < Math.min(DENSITY_POINTS, place + 4 * width);
      at++
    )
      states[at] +=
        (weight * Math.exp(-(((at - place) / width) ** 2) / 2)) / (Math.sqrt(2 * Math.PI) * width * step);
  }
  return { frequencies: states.map((_, at) => start + at * step), states };
}
