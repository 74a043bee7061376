import { useIntervalFn } from '@vueuse/core';
import { computed, type ComputedRef, ref, watch, type WritableComputedRef } from 'vue';
import type { RelaxedView } from '../../src-main/api/relax-routes.ts';
import { fromPlainStructure, siteCount, type Structure } from '../../src-main/chem/structure.ts';
import type { Assessment } from '../../src-main/stability/assessment.ts';
import type { WatchedRun } from './watched-run.ts';

export type AnyRun = WatchedRun<Assessment> | WatchedRun<RelaxedView>;

/** Most relaxations are over before the eye can follow, so their steps are shown this far apart. */
const FRAME_MS = 120;

/** The player skips steps rather than fall more than this many behind. */
const MOST_FRAMES_BEHIND = 12;

/** Building the scene of a larger structure for every step would hold the window up. */
const MOST_SITES_PLAYED = 1000;

export interface Playback {
  /** The start, then each step that came with its structure. */
  readonly frames: ComputedRef<readonly { readonly step: number; readonly structure: Structure }[]>;
  /** Setting it stops the player. */
  readonly place: WritableComputedRef<number>;
  readonly shown: ComputedRef<Structure | undefined>;
  readonly replay: () => void;
}

export function usePlayback(run: () => AnyRun | undefined): Playback {
  const parsed = new WeakMap<object, Structure>();
  const frames = computed(() => {
    const watched = run();
    if (watched === undefined) return [];
    const ending = watched.result.value;
    const last = ending && ('verdict' in ending ? ending.relaxed : ending);
    const steps = watched.steps.value.filter(({ step }) => step > 0 && step !== last?.steps);
    const later = [...steps, ...(last ? [{ step: last.steps, structure: last.structure }] : [])].flatMap(
      ({ step, structure: plain }) => {
        if (plain === undefined) return [];
        const structure = parsed.get(plain) ?? fromPlainStructure(plain);
        parsed.set(plain, structure);
        return [{ step, structure }];
      },
    );
    return [{ step: 0, structure: watched.start }, ...later];
  });
  const [at, isPlaying] = [ref(0), ref(true)];
  const replay = (): void => {
    [at.value, isPlaying.value] = [0, true];
  };
  watch(run, replay, { flush: 'sync' });
  useIntervalFn(() => {
    const [watched, behind] = [run(), frames.value.length - 1 - at.value];
    if (watched === undefined || !isPlaying.value || behind <= 0) return;
    if (siteCount(watched.start) <= MOST_SITES_PLAYED) at.value += Math.ceil(behind / MOST_FRAMES_BEHIND);
    else at.value += behind;
  }, FRAME_MS);
  return {
    frames,
    place: computed({ get: () => at.value, set: (place) => ([at.value, isPlaying.value] = [place, false]) }),
    shown: computed(() => frames.value.at(at.value)?.structure),
    replay,
  };
}
