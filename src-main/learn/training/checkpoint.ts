import { existsSync, readFileSync } from 'node:fs';
import { describeError, UserError } from '../../base/errors.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { decodeTensorFile, encodeTensorFile, type TensorFile } from '../model/safetensors.ts';
import type { LoopState } from './loop-state.ts';
import type { OptimizerState } from './optimizer.ts';

export interface CheckpointArrays extends OptimizerState {
  /** The weights of the best epoch so far. */
  readonly best: Float32Array;
}

const ARRAYS = ['values', 'firstMoment', 'secondMoment', 'best'] as const;

interface Stored {
  /** Of the examples, their labels and their splits. */
  readonly fingerprint: string;
  readonly state: LoopState;
}

export function saveCheckpoint(path: string, stored: Stored, arrays: CheckpointArrays): void {
  const named = ARRAYS.map((name) => [name, { shape: [arrays[name].length], values: arrays[name] }] as const);
  writeFileAtomically(path, encodeTensorFile({ description: stored, arrays: new Map(named) }));
}

const CANNOT_RESUME = 'The run cannot be resumed from its checkpoint';

function readCheckpoint(path: string): TensorFile {
  try {
    return decodeTensorFile(readFileSync(path));
  } catch (error) {
    const wayOut = error instanceof UserError ? ' After "latticework check --repair" it starts over.' : '';
    throw new UserError(`${CANNOT_RESUME}: ${describeError(error)}.${wayOut}`);
  }
}

/** Fills `arrays`. Undefined if there is no checkpoint: the run then starts over, and comes to the same result. */
export function restoreCheckpoint(
  path: string,
  fingerprint: string,
  arrays: CheckpointArrays,
): LoopState | undefined {
  if (!existsSync(path)) return undefined;
  const file = readCheckpoint(path);
  const stored = file.description as Stored;
  if (stored.fingerprint !== fingerprint)
    throw new UserError(`${CANNOT_RESUME}: its structures or labels have changed since it stopped.`);
  for (const name of ARRAYS) arrays[name].set(file.arrays.get(name)?.values ?? []);
  return stored.state;
}
