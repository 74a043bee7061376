import { remembered } from '../shared/remembered.ts';

interface RecentStructure {
  readonly entry: number;
  readonly dataset: number;
  readonly id: string;
  readonly formula: string;
}

const MOST_KEPT = 6;

/** The latest first. */
export const recentStructures = remembered<RecentStructure[]>('recent-structures', []);

export function noteViewed({ entry, dataset, id, formula }: RecentStructure): void {
  recentStructures.value = [
    { entry, dataset, id, formula },
    ...recentStructures.value.filter((other) => other.entry !== entry),
  ].slice(0, MOST_KEPT);
}
