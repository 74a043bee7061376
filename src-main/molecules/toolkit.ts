import { createRequire } from 'node:module';
import type * as OpenChemLib from 'openchemlib';

let loaded: typeof OpenChemLib | undefined;

/** Loaded at first use, so that work on crystals does not wait for it. */
export function toolkit(): typeof OpenChemLib {
  return (loaded ??= createRequire(import.meta.url)('openchemlib') as typeof OpenChemLib);
}

export type Molecule = OpenChemLib.Molecule;
