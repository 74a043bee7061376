// Among hundreds of candidates, the lowest are often those that the potential gets most wrong. The intervals were sized on
// candidates that nobody chose in this way, so they promise too much for what a search finds below the hull.
import { BUNDLED } from '../base/bundled.ts';
import {
  type Assessment,
  assessmentOf,
  type PotentialFacts,
  type RelaxedRecord,
} from '../stability/assessment.ts';
import type { Hull } from '../stability/hull.ts';
import { unknownVerdict } from '../stability/verdict.ts';

export interface Judged {
  readonly assessment: Assessment & { readonly relaxed: RelaxedRecord };
  /** eV/atom from the hull, also where the verdict is withheld. */
  readonly distance?: number;
}

/** `isOutranked` if a lower structure has taken the known phase that it matches. */
export type Judge = (relaxed: RelaxedRecord, isOutranked?: boolean) => Judged;

const CHOSEN =
  'A search also seeks out the potential’s errors, so this chance of being stable is too high. Check it with DFT.';

export function judgeOf(hull: Hull, potential: PotentialFacts): Judge {
  return (relaxed, isOutranked) => {
    const own = assessmentOf({ relaxed, warnings: [] }, hull, potential, isOutranked);
    const distance = own.hullDistance?.value;
    if (own.known || distance === undefined || distance >= 0)
      return { assessment: { ...own, relaxed }, distance };
    const verdict =
      potential.published === BUNDLED
        ? unknownVerdict(
            `the bundled potential puts it ${(-distance).toFixed(3)} eV/atom below the hull, but most such finds of a search are its own errors; the downloads can judge it`,
          )
        : { ...own, warnings: [...own.warnings, CHOSEN] };
    return { assessment: { ...verdict, relaxed }, distance };
  };
}
