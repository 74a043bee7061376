import { readFileSync, statSync } from 'node:fs';
import { describeErrorAt, UserError } from '../base/errors.ts';
import type { PotentialModel } from './architecture.ts';
import { readNqx } from './nqx.ts';

/** A hundred times the published ones. */
const MOST_BYTES = 300e6;

export function readPotentialFile(path: string): { bytes: Buffer; model: PotentialModel } {
  try {
    if (statSync(path).size > MOST_BYTES) throw new UserError('it is larger than 300 MB');
    const bytes = readFileSync(path);
    return { bytes, model: readNqx(bytes) };
  } catch (error) {
    throw new UserError(`Cannot read the potential ${path}: ${describeErrorAt(path, error)}.`);
  }
}

export function loadPotential(path: string): PotentialModel {
  return readPotentialFile(path).model;
}
