import type { FileError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import type { Subject } from '../subjects/subjects.ts';

export type LabelValue = number | string;

/** A map, because the names are the user's and may be anything, "__proto__" included. */
export type Labels = ReadonlyMap<string, LabelValue>;

/** Quantities with a value on each site, such as charges: [sites] by name, NaN where missing. */
export type SiteLabels = ReadonlyMap<string, Float64Array>;

/** One structure as a reader finds it. */
export interface ParsedStructure {
  /** The id that the file gives it, if any. */
  readonly ownId?: string;
  /** Serves as its id only where the file holds several structures. */
  readonly title?: string;
  readonly structure: Structure;
  readonly labels: Labels;
  /** Of the labels whose unit the file or its format states. */
  readonly units?: ReadonlyMap<string, string>;
  readonly siteLabels?: SiteLabels;
  readonly warnings: readonly string[];
}

export interface StructureRecord extends Omit<ParsedStructure, 'ownId' | 'title'> {
  readonly id: string;
}

/** What becomes an entry of a dataset. */
export interface EntryRecord extends Omit<StructureRecord, 'structure'> {
  readonly structure: Subject;
}

/** Each structure of a file in turn, with an error in the place of one that cannot be read. */
export type Parsed = Iterable<ParsedStructure | FileError>;

export interface FileFailure {
  readonly file: string;
  /** Begins with "line N: " where a line is to blame. */
  readonly reason: string;
  readonly line?: number;
  /** How many numeric atom types it has, if it failed because their elements were not named. */
  readonly types?: number;
}

/** Called with the share of the work that is done, from 0 to 1. */
export type ShareListener = (share: number) => void;
