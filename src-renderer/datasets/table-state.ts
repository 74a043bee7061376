import { reactive } from 'vue';
import type { EntryQuery } from '../../src-main/store/entries.ts';

export interface TableState {
  search: string;
  sort: EntryQuery['sort'];
  descending: boolean;
  scrollTop: number;
}

const states = new Map<number, TableState>();

/** Outlives the screen, so that coming back from a structure finds the table as it was left. */
export function tableState(dataset: number): TableState {
  const state =
    states.get(dataset) ??
    reactive<TableState>({ search: '', sort: undefined, descending: false, scrollTop: 0 });
  states.set(dataset, state);
  return state;
}
