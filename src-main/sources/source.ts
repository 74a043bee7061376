import type { FileFailure, StructureRecord } from '../formats/records.ts';

/** Where a download stands: in which of its searches, and at which page of that. */
export interface Cursor {
  readonly search: number;
  /** Rows of this search that have come. */
  readonly skip: number;
  /** For a service that names its next page itself. */
  readonly link?: string;
}

export interface Page {
  readonly records: readonly (StructureRecord | FileFailure)[];
  /** Null after the last page. */
  readonly next: Cursor | null;
  /** Of the whole download, from 0 to 1. */
  readonly share: number;
  readonly warnings: readonly string[];
}

export interface Count {
  /** Null if the service does not say. */
  readonly count: number | null;
  /** False if some of these will be filtered out on arrival. */
  readonly isExact: boolean;
}

/** A search of a database, page by page. */
export interface Source {
  /** Names the scale of its energies. */
  readonly origin: string;
  /** Credit, and what a user must know about its labels. */
  readonly note: string;
  count(): Promise<Count>;
  page(cursor: Cursor): Promise<Page>;
}

/** The cursor after a page that leaves `more` of its search, or nothing. */
export function advance(
  cursor: Cursor,
  searches: number,
  total: number | undefined,
  more?: Omit<Cursor, 'search'>,
): Pick<Page, 'next' | 'share'> {
  const { search } = cursor;
  if (more !== undefined)
    return {
      next: { search, ...more },
      share: (search + Math.min(1, more.skip / (total ?? Infinity))) / searches,
    };
  return {
    next: search + 1 < searches ? { search: search + 1, skip: 0 } : null,
    share: (search + 1) / searches,
  };
}
