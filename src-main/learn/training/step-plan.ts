import { sum } from '../../base/statistics.ts';
import { FLOATS_PER_PART } from '../model/memory-limit.ts';

/** Deals items to `hands`, the costliest first, each to the hand that has least so far. */
export function dealEvenly<T>(items: readonly T[], costOf: (item: T) => number, hands: number): T[][] {
  const dealt = Array.from({ length: hands }, (): T[] => []);
  const loads = new Array<number>(hands).fill(0);
  for (const item of items.toSorted((a, b) => costOf(b) - costOf(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    dealt[lightest].push(item);
    loads[lightest] += costOf(item);
  }
  return dealt;
}

/** As few parts as keep each within the memory limit. Their gradients are added up before the weights change. */
export function splitByMemory<T>(items: readonly T[], floatsOf: (item: T) => number): T[][] {
  const parts = Math.min(items.length, Math.ceil(sum(items.map(floatsOf)) / FLOATS_PER_PART));
  return dealEvenly(items, floatsOf, parts);
}

export function inChunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
