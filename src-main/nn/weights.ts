import type { Random } from '../base/random.ts';

/**
 * How the optimiser treats a weight. A `matrix` maps hidden features to hidden features; a `table` is any other
 * two-dimensional weight; a `statistic` is measured, not trained.
 */
export type WeightRole = 'matrix' | 'table' | 'vector' | 'statistic';

export type Initialiser = (random: Random) => number;

/** A named part of the one flat array that holds all of a network's numbers. */
export interface Weight {
  readonly name: string;
  readonly shape: readonly number[];
  readonly role: WeightRole;
  readonly offset: number;
  readonly size: number;
  /** Its share of the learning rate, if not all of it. */
  readonly rate?: number;
}

/** As a layer declares it. */
export interface LayerWeight extends Weight {
  readonly initial: Initialiser;
}

export function uniform(bound: number): Initialiser {
  return (random) => random.between(-bound, bound);
}

/** PyTorch's default for a linear layer. */
export function byFanIn(inputs: number): Initialiser {
  return uniform(1 / Math.sqrt(inputs));
}

export function glorot(inputs: number, outputs: number): Initialiser {
  return uniform(Math.sqrt(6 / (inputs + outputs)));
}

export function constant(value: number): Initialiser {
  return () => value;
}

/** Collects the weights that layers declare, under dotted names. */
export class WeightScope {
  readonly weights: LayerWeight[];
  private readonly prefix: string;

  constructor(weights: LayerWeight[] = [], prefix = '') {
    this.weights = weights;
    this.prefix = prefix;
  }

  child(name: string | number): WeightScope {
    return new WeightScope(this.weights, `${this.prefix}${String(name)}.`);
  }

  add(name: string, shape: readonly number[], role: WeightRole, initial: Initialiser): Weight {
    const size = shape.reduce((product, length) => product * length);
    const weight = { name: this.prefix + name, shape, role, offset: totalSize(this.weights), size, initial };
    this.weights.push(weight);
    return weight;
  }
}

export function totalSize(weights: readonly Weight[]): number {
  return weights.reduce((sum, { size }) => sum + size, 0);
}

export function partOf(values: Float32Array, { offset, size }: Weight): Float32Array {
  return values.subarray(offset, offset + size);
}

export function initialValues(weights: readonly LayerWeight[], random: Random): Float32Array {
  const values = new Float32Array(totalSize(weights));
  for (const { offset, size, initial } of weights) {
    for (let index = offset; index < offset + size; index++) values[index] = initial(random);
  }
  return values;
}
