// A quick potential relaxes every candidate, and a better one has the last word on those that may be stable.
import { assessmentOf, type PotentialFacts, type Settled } from './assessment.ts';
import { fromPlainStructure, type Structure } from '../chem/structure.ts';
import type { Hull } from './hull.ts';

export const FIRST_PASS_NOTE =
  'The bundled potential relaxes every crystal first. Those that it finds unstable keep its verdict, with its wider interval.';

type Settle = (structure: Structure) => Promise<Settled>;

export interface Passed {
  readonly settled: Settled;
  /** The better potential never saw it. */
  readonly isFirstPass?: boolean;
}

export async function settleInTwoPasses(
  structure: Structure,
  quick: PotentialFacts & { readonly settle: Settle },
  settle: Settle,
  hull: Hull,
): Promise<Passed> {
  const first = await quick.settle(structure);
  if ('reason' in first) return { settled: await settle(structure) };
  if (assessmentOf(first, hull, quick).verdict === 'unstable') return { settled: first, isFirstPass: true };
  const last = await settle(fromPlainStructure(first.relaxed.structure));
  const warnings = [...new Set([...first.warnings, ...last.warnings])];
  if ('reason' in last) return { settled: { ...last, warnings } };
  return {
    settled: { relaxed: { ...last.relaxed, steps: first.relaxed.steps + last.relaxed.steps }, warnings },
  };
}
