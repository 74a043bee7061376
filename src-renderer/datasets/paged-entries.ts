import { type Ref, ref, shallowReactive, watch } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import type { Entry } from '../../src-main/store/entries.ts';
import type { EntryQuery } from '../../src-main/workbench/browsing.ts';
import { loadRows } from './rows-first.ts';

const PAGE = 40;
const MOST_PAGES = 75;

export interface PagedEntries {
  readonly total: Readonly<Ref<number | undefined>>;
  readonly error: Readonly<Ref<string | undefined>>;
  readonly entryAt: (row: number) => Entry | undefined;
  /** Says which rows are on the screen. */
  readonly show: (first: number, last: number) => void;
}

/** Fetches only the pages that are on the screen, one at a time, so that a fast scroll leaves no queue behind. */
export function usePagedEntries(
  dataset: number,
  query: () => Omit<EntryQuery, 'offset' | 'limit'>,
  revision: () => number,
): PagedEntries {
  const pages = shallowReactive(new Map<number, { key: string; entries: readonly Entry[] }>());
  const total = ref<number>();
  const error = ref<string>();
  const currentKey = (): string => JSON.stringify([query(), revision()]);
  let wanted = [0];
  let isFetching = false;

  async function fetchWanted(): Promise<void> {
    if (isFetching) return;
    isFetching = true;
    try {
      for (;;) {
        const key = currentKey();
        const page = wanted.find((number) => pages.get(number)?.key !== key);
        if (page === undefined) break;
        const answer = await loadRows({ id: dataset, ...query(), offset: page * PAGE, limit: PAGE });
        for (const [number, held] of pages) {
          if (!wanted.includes(number) && (held.key !== key || pages.size > MOST_PAGES)) pages.delete(number);
        }
        pages.set(page, { key, entries: answer.entries });
        [total.value, error.value] = [answer.total, undefined];
      }
    } catch (cause) {
      error.value = describeError(cause);
    } finally {
      isFetching = false;
    }
  }

  watch(currentKey, fetchWanted, { immediate: true });
  return {
    total,
    error,
    entryAt: (row) => pages.get(Math.floor(row / PAGE))?.entries.at(row % PAGE),
    show(first, last) {
      const [from, to] = [first, last].map((row) => Math.floor(row / PAGE));
      wanted = Array.from({ length: Math.max(1, to - from + 1) }, (_, step) => from + step);
      void fetchWanted();
    },
  };
}
