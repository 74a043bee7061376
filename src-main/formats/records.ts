import type { Structure } from '../chem/structure.ts';

export type LabelValue = number | string;

/** A map, because the names are the user's and may be anything, "__proto__" included. */
export type Labels = ReadonlyMap<string, LabelValue>;

/** One structure as a reader finds it. */
export interface ParsedStructure {
  /** The id that the file gives it, if any. */
  readonly ownId?: string;
  readonly structure: Structure;
  readonly labels: Labels;
  readonly warnings: readonly string[];
}

export interface StructureRecord extends Omit<ParsedStructure, 'ownId'> {
  readonly id: string;
}

export interface FileFailure {
  readonly file: string;
  /** Begins with "line N: " where a line is to blame. */
  readonly reason: string;
  readonly line?: number;
}

/** Called with the share of the work that is done, from 0 to 1. */
export type ShareListener = (share: number) => void;
