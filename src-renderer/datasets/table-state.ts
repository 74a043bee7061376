import { reactive } from 'vue';
import type { EntryFilter, Field, Ordering } from '../../src-main/store/dataset-index.ts';

export interface TableState {
  filter: Required<EntryFilter>;
  sort: Ordering['sort'];
  descending: boolean;
  scrollTop: number;
  /** The entry in the 3D preview. */
  previewed: number | undefined;
}

const states = new Map<number, TableState>();

export function emptyFilter(): TableState['filter'] {
  return { search: '', with: [], without: [], ranges: [], texts: [] };
}

export function isFiltered({ filter }: TableState): boolean {
  return Object.values(filter).some(({ length }) => length > 0);
}

/** Outlives the screen, so that coming back from a structure finds the table as it was left. */
export function tableState(dataset: number): TableState {
  const state =
    states.get(dataset) ??
    reactive<TableState>({
      filter: emptyFilter(),
      sort: undefined,
      descending: false,
      scrollTop: 0,
      previewed: undefined,
    });
  states.set(dataset, state);
  return state;
}

/** Without either end, it frees the field. */
export function setRange({ filter }: TableState, of: Field, min?: number, max?: number): void {
  filter.ranges = [
    ...filter.ranges.filter((range) => range.of !== of),
    ...((min ?? max) === undefined ? [] : [{ of, min, max }]),
  ];
}

export function setText({ filter }: TableState, of: number, text?: string): void {
  filter.texts = [
    ...filter.texts.filter((other) => other.of !== of),
    ...(text === undefined ? [] : [{ of, text }]),
  ];
}
