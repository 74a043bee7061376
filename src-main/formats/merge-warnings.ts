import { listed } from '../base/text.ts';
import type { Gathering } from '../chem/coincident-atoms.ts';

/** Says which of a file's atoms did not become sites of their own. */
export function mergeWarnings({
  repeated,
  joined,
}: Omit<Gathering<{ readonly label: string }>, 'sites'>): string[] {
  return (
    [
      [repeated, 'Counted once, since they repeat another atom'],
      [joined, 'Atoms overlap with their own copies by symmetry, and were taken as one atom at their centre'],
    ] as const
  )
    .filter(([rows]) => rows.size > 0)
    .map(([rows, what]) => `${what}: ${listed([...new Set([...rows].map(({ label }) => label))])}.`);
}
