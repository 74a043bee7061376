import { FileError } from '../base/errors.ts';
import type { Parsed, ParsedStructure } from './records.ts';

/** What shows only at the end of a run's output. */
export interface RunEnding {
  /** The output stops before the code's own last words, or inside a frame. */
  readonly isCutShort: boolean;
  /** Of a relaxation: whether it reached its tolerance. */
  readonly isRelaxed?: boolean;
  readonly warnings?: readonly string[];
}

export const CUT_SHORT = 'The run was cut short or is still going; only its whole frames were read.';
export const NOT_RELAXED = 'The relaxation stopped before it converged.';

/** The frames of a run, one at a time. The last one carries what the `RunEnding` says. */
export function* framesOfRun(frames: Iterator<ParsedStructure, RunEnding>): Parsed {
  let last: ParsedStructure | undefined;
  for (;;) {
    let next: IteratorResult<ParsedStructure, RunEnding>;
    try {
      next = frames.next();
    } catch (error) {
      // A fault further on takes nothing from the frames before it.
      if (last !== undefined) yield last;
      throw error;
    }
    if (next.done !== true) {
      if (last !== undefined) yield last;
      last = next.value;
      continue;
    }
    const { isCutShort, isRelaxed, warnings = [] } = next.value;
    if (last === undefined)
      throw new FileError(
        isCutShort ? 'the run ends before its first whole frame' : 'the run lists no atoms',
      );
    const labels = new Map(last.labels);
    if (isRelaxed !== undefined) labels.set('relaxation_converged', String(isRelaxed));
    const own = isCutShort ? [CUT_SHORT] : isRelaxed === false ? [NOT_RELAXED] : [];
    yield { ...last, labels, warnings: [...last.warnings, ...own, ...warnings] };
    return;
  }
}
