import type { Heap } from '../../compute/wasm/heap.ts';
import { orthogonalise } from '../../compute/wasm/orthogonalise.ts';
import { partOf, type Weight } from '../../nn/weights.ts';
import type { TrainingSettings } from '../settings/settings.ts';

/** All that training changes, each laid out as the weights are. */
export interface OptimizerState {
  /** The master weights, always in 32 bits. */
  readonly values: Float32Array;
  readonly firstMoment: Float32Array;
  readonly secondMoment: Float32Array;
}

export interface Update {
  /** From 1. */
  readonly step: number;
  readonly learningRate: number;
  /** What clipping multiplies the gradient by. */
  readonly gradientScale: number;
}

const [BETA1, BETA2, EPSILON] = [0.9, 0.999, 1e-8];
const MUON_MOMENTUM = 0.95;
const STATISTIC_MOMENTUM = 0.1;

/** Loshchilov and Hutter, ICLR 2019. */
function adamW(
  state: OptimizerState,
  weight: Weight,
  gradient: Float32Array,
  update: Update,
  shrink: number,
): void {
  const { values, firstMoment, secondMoment } = state;
  const rate = update.learningRate / (1 - BETA1 ** update.step);
  const correction = 1 / Math.sqrt(1 - BETA2 ** update.step);
  const { offset, size } = weight;
  const scale = update.gradientScale;
  for (let index = offset; index < offset + size; index++) {
    const slope = gradient[index] * scale;
    const first = BETA1 * firstMoment[index] + (1 - BETA1) * slope;
    const second = BETA2 * secondMoment[index] + (1 - BETA2) * slope * slope;
    firstMoment[index] = first;
    secondMoment[index] = second;
    values[index] = values[index] * shrink - (rate * first) / (Math.sqrt(second) * correction + EPSILON);
  }
}

/**
 * Muon (Jordan et al. 2024): Nesterov momentum, made orthogonal. It is scaled to the size of an AdamW update, as in
 * Liu et al. 2025, so that one learning rate serves both. Overwrites the gradient.
 */
function muon(
  heap: Heap,
  state: OptimizerState,
  weight: Weight,
  gradient: Float32Array,
  update: Update,
  shrink: number,
): void {
  const [values, momentum, direction] = [state.values, state.firstMoment, gradient].map((array) =>
    partOf(array, weight),
  );
  for (let index = 0; index < direction.length; index++) {
    const slope = direction[index] * update.gradientScale;
    momentum[index] = MUON_MOMENTUM * momentum[index] + slope;
    direction[index] = slope + MUON_MOMENTUM * momentum[index];
  }
  const [rows, columns] = weight.shape;
  orthogonalise(heap, direction, rows, columns);
  const rate = update.learningRate * 0.2 * Math.sqrt(Math.max(rows, columns));
  for (let index = 0; index < values.length; index++)
    values[index] = values[index] * shrink - rate * direction[index];
}

/** A plain mean over the first steps, so that a short run does not predict with the initial 0 and 1. */
function runningAverage(
  { values }: OptimizerState,
  { offset, size }: Weight,
  measured: Float32Array,
  step: number,
): void {
  const share = Math.max(STATISTIC_MOMENTUM, 1 / step);
  for (let index = offset; index < offset + size; index++)
    values[index] += share * (measured[index] - values[index]);
}

/** Biases, gains and element offsets do not decay. */
export function updateWeight(
  heap: Heap,
  state: OptimizerState,
  weight: Weight,
  gradient: Float32Array,
  common: Update,
  { optimizer, weightDecay }: Pick<TrainingSettings, 'optimizer' | 'weightDecay'>,
): void {
  const update = { ...common, learningRate: common.learningRate * (weight.rate ?? 1) };
  const shrink = weight.role === 'vector' ? 1 : 1 - update.learningRate * weightDecay;
  if (weight.role === 'statistic') runningAverage(state, weight, gradient, update.step);
  else if (weight.role === 'matrix' && optimizer === 'muon')
    muon(heap, state, weight, gradient, update, shrink);
  else adamW(state, weight, gradient, update, shrink);
}
