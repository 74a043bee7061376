import { computed, type ComputedRef, onScopeDispose, type Ref, ref, shallowRef, watch } from 'vue';
import type { RelaxedView } from '../../src-main/api/relax-routes.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { events, type Sent } from '../shared/api.ts';
import { type AnyRun, type Playback, usePlayback } from './use-playback.ts';
import type { LiveVerdict } from './use-verdict.ts';
import { WatchedRun } from './watched-run.ts';

export type RelaxChoices = Omit<Sent<'POST /structures/relaxation'>, 'structure' | 'ticket'>;

export interface OpenRelaxation {
  readonly isOpen: Ref<boolean>;
  /** The user's own, if there is one, and else the verdict's. */
  readonly run: ComputedRef<AnyRun | undefined>;
  readonly playback: Playback;
  readonly start: (choices: RelaxChoices) => void;
  readonly showVerdicts: () => void;
  readonly close: () => void;
}

/** The relaxation that the viewer shows, while its panel is open. */
export function useRelaxation(structure: () => Structure | undefined, verdict: LiveVerdict): OpenRelaxation {
  const isOpen = ref(false);
  const own = shallowRef<WatchedRun<RelaxedView>>();
  const run = computed(() => {
    const latest = own.value ?? verdict.run.value;
    return isOpen.value && latest?.start === structure() ? latest : undefined;
  });
  const playback = usePlayback(() => run.value);
  const forget = (): void => {
    own.value?.stop();
    own.value = undefined;
  };
  watch(structure, forget, { flush: 'sync' });
  onScopeDispose(forget);
  return {
    isOpen,
    run,
    playback,
    start(choices) {
      const subject = structure();
      forget();
      own.value =
        subject &&
        new WatchedRun(subject, (start) => events('POST /structures/relaxation', { ...choices, ...start }));
    },
    showVerdicts() {
      forget();
      isOpen.value = true;
      playback.replay();
    },
    close() {
      forget();
      isOpen.value = false;
    },
  };
}
