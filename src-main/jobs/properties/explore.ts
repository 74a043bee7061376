// A search for stable structures: for the app, the command line and the library.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { rethrowAsSentence } from '../../base/errors.ts';
import { compositionOf } from '../../chem/composition.ts';
import { element } from '../../chem/elements.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import type { Candidate } from '../../search/candidate.ts';
import { judgeOf } from '../../search/finding-verdict.ts';
import { type Finding, Findings } from '../../search/findings.ts';
import { checkDisordered, orderings, proposals } from '../../search/proposals.ts';
import { parseSearchSpace } from '../../search/search-space.ts';
import type { PotentialFacts } from '../../stability/assessment.ts';
import type { Hull } from '../../stability/hull.ts';
import { standardCell } from '../../symmetry/analysis.ts';
import type { OpenRelaxer } from '../potential/open-relaxer.ts';
import { relaxRequestSchema } from '../potential/relaxer.ts';

export const exploreSettingsSchema = z.object({
  minutes: z.number().gt(0).max(10_000).default(2),
  /** It also ends after this many. */
  candidates: z.int().min(1).optional(),
  seed: z.int().default(0),
  prototypes: z.boolean().default(true),
});

export type ExploreSettings = z.output<typeof exploreSettingsSchema>;

/** A formula, a system, or a disordered crystal. */
export type Quest = string | Structure;

export interface Explorer {
  readonly relaxer: Pick<OpenRelaxer, 'size' | 'relax' | 'settle'>;
  readonly potential: PotentialFacts;
  readonly hull: Hull;
  /** Ends the search, which keeps what it has found. */
  readonly signal?: AbortSignal;
  /** After each candidate, with the share of the time that has passed. */
  readonly onProgress?: (share: number, sofar: () => Exploration) => void;
}

export interface Exploration {
  readonly tried: number;
  /** The best first. */
  readonly findings: readonly Finding[];
}

/** Most candidates show in a rough relaxation that they lead nowhere. */
const ROUGH = relaxRequestSchema.parse({ fmax: 0.08, maxSteps: 80 });

/** eV/atom above the lowest of its formula, beyond which a roughly relaxed candidate is dropped. */
const WINDOW = 0.25;

/** Å. A rough relaxation ends this near to a more symmetric structure that it is heading for. */
const ROUGH_TOLERANCE = 0.1;

/** Throws if it cannot be explored. */
export function elementsOfQuest(quest: Quest): readonly number[] {
  if (typeof quest === 'string') return parseSearchSpace(quest).elements;
  checkDisordered(quest);
  return [...compositionOf(quest).keys()];
}

export function questSystem(quest: Quest): string {
  return elementsOfQuest(quest)
    .map((number) => element(number).symbol)
    .join('-');
}

export async function explore(
  quest: Quest,
  settings: ExploreSettings,
  explorer: Explorer,
): Promise<Exploration> {
  const { relaxer, potential, hull, onProgress } = explorer;
  elementsOfQuest(quest);
  const [findings, start, allowed] = [
    new Findings(judgeOf(hull, potential)),
    performance.now(),
    Math.ceil(60_000 * settings.minutes),
  ];
  const candidates =
    typeof quest === 'string'
      ? proposals(parseSearchSpace(quest), hull, findings.leader, settings)
      : orderings(quest, settings.seed);
  const isStopped = (): boolean => performance.now() - start > allowed || explorer.signal?.aborted === true;
  const signal = AbortSignal.any([
    AbortSignal.timeout(allowed),
    ...(explorer.signal ? [explorer.signal] : []),
  ]);
  // Threads hear a signal, and a relaxer in this thread asks.
  const watcher = { signal, isStopped };
  let [drawn, tried] = [0, 0];
  const sofar = (): Exploration => ({ tried, findings: findings.ranked() });

  const follow = async ({ structure, origin }: Candidate): Promise<void> => {
    const rough = await relaxer.relax(structure, ROUGH, watcher);
    if (rough.outcome !== 'converged') return;
    if (origin !== 'ordering' && findings.excess(rough.structure, rough.evaluation.energy) > WINDOW) return;
    const tidy = standardCell(rough.structure, 'primitive', ROUGH_TOLERANCE) ?? rough.structure;
    let settled = await relaxer.settle(tidy, watcher);
    // A small distortion may be real, and tidying it away would then raise the energy.
    if (
      'reason' in settled ||
      settled.relaxed.energy / siteCount(tidy) > rough.evaluation.energy / siteCount(structure) + 1e-3
    )
      settled = await relaxer.settle(rough.structure, watcher);
    if ('relaxed' in settled) findings.add(settled.relaxed, origin);
  };
  const work = async (): Promise<void> => {
    while (!isStopped() && drawn++ < (settings.candidates ?? Infinity)) {
      const { value } = candidates.next();
      if (value === undefined) return;
      await follow(value);
      tried++;
      onProgress?.(Math.min(1, (performance.now() - start) / allowed), sofar);
      await nextTurn();
    }
  };
  // One more than there are threads, so that none waits while this one makes the next candidate.
  const workers = Array.from({ length: relaxer.size === 1 ? 1 : relaxer.size + 1 }, work);
  await Promise.all(workers).catch((error: unknown) => {
    drawn = Infinity;
    rethrowAsSentence(error);
  });
  return sofar();
}
