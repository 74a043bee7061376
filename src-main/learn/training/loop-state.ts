import type { Metrics } from '../evaluation/metrics.ts';
import type { Pace } from './schedule.ts';

export interface EpochReport {
  /** From 1. */
  readonly epoch: number;
  /** The mean over the epoch's steps, in scaled units. */
  readonly loss: number;
  readonly learningRate: number;
  /** For each target. */
  readonly val: readonly Metrics[];
  /** What picks the best epoch; see `errorScales`. */
  readonly error: number;
  readonly trainPerSecond: number;
  readonly predictPerSecond: number;
  /** Since the run began, pauses not counted. */
  readonly seconds: number;
  /** Resident in the job's process. */
  readonly memoryMb: number;
}

/**
 * Where a run stands. With the optimiser's arrays it is all that a checkpoint needs: every random draw comes from
 * the seed and the number of its step or epoch, so there is no generator to save.
 */
export interface LoopState {
  /** Steps done. */
  step: number;
  pace: Pace;
  seconds: number;
  /** Of the epoch under way. */
  running: { loss: number; examples: number; seconds: number };
  firstLoss: number | null;
  /** Steps in a row whose loss was far above the first. */
  wildSteps: number;
  history: EpochReport[];
}

export function freshState(pace: Pace, seconds: number): LoopState {
  return {
    step: 0,
    pace,
    seconds,
    running: { loss: 0, examples: 0, seconds: 0 },
    firstLoss: null,
    wildSteps: 0,
    history: [],
  };
}

export function bestEpoch(history: readonly EpochReport[]): EpochReport | undefined {
  return history.reduce<EpochReport | undefined>(
    (best, report) => (best && best.error <= report.error ? best : report),
    undefined,
  );
}

/** Epochs since the error last fell by more than `minGain` below its record. */
export function epochsWithoutGain(errors: readonly number[], minGain: number): number {
  let [record, waited] = [Infinity, 0];
  for (const error of errors) [record, waited] = error < record - minGain ? [error, 0] : [record, waited + 1];
  return waited;
}

const PLATEAU_PATIENCE = 10;

/** The share of the learning rate that is left after these epochs, as PyTorch's ReduceLROnPlateau has it. */
export function plateauShare(errors: readonly number[]): number {
  let [record, waited, share] = [Infinity, 0, 1];
  for (const error of errors) {
    [record, waited] = error < record * (1 - 1e-4) ? [error, 0] : [record, waited + 1];
    if (waited > PLATEAU_PATIENCE) [waited, share] = [0, share / 2];
  }
  return share;
}
