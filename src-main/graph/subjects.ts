import type { Structure } from '../chem/structure.ts';

/** What an entry of a dataset holds. */
export type Subject = Structure;
