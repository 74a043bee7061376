import { computed, type ComputedRef, onScopeDispose, type Ref, shallowRef, watch } from 'vue';
import { crystalLattice, siteCount, type Structure } from '../../src-main/chem/structure.ts';
import type { Assessment } from '../../src-main/stability/assessment.ts';
import { MATERIALS_PROJECT } from '../../src-main/stability/hull-trust.ts';
import { events } from '../shared/api.ts';
import { remembered } from '../shared/remembered.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { WatchedRun } from './watched-run.ts';

/** A larger crystal can keep all cores busy for minutes, so its verdict waits to be asked for. */
const MOST_SITES_UNASKED = 300;

export const chosenReference = remembered('reference', '');
export const chosenPotential = remembered('potential', '');

export interface VerdictChoices {
  /** The user's choice if it is still there, and else the best. Undefined if there is none. */
  readonly potential: ComputedRef<string | undefined>;
  readonly reference: ComputedRef<string | undefined>;
}

export function useVerdictChoices(): VerdictChoices {
  const workspace = useWorkspace();
  const keys = computed(() => workspace.references.map(({ key }) => key));
  return {
    potential: computed(
      () => workspace.potentials.find((name) => name === chosenPotential.value) ?? workspace.potentials.at(0),
    ),
    reference: computed(() =>
      [chosenReference.value, MATERIALS_PROJECT].find((key) => keys.value.includes(key)),
    ),
  };
}

export interface LiveVerdict extends VerdictChoices {
  readonly isPossible: ComputedRef<boolean>;
  /** Undefined until it is asked for. */
  readonly run: Readonly<Ref<WatchedRun<Assessment> | undefined>>;
  readonly ask: () => void;
}

/** Follows the structure: a new one stops the relaxation of the last. */
export function useVerdict(structure: () => Structure | undefined): LiveVerdict {
  const [workspace, { potential, reference }] = [useWorkspace(), useVerdictChoices()];
  const run = shallowRef<WatchedRun<Assessment>>();
  const isPossible = computed((): boolean => {
    const subject = structure();
    return (
      subject !== undefined &&
      crystalLattice(subject) !== null &&
      potential.value !== undefined &&
      reference.value !== undefined
    );
  });
  const ask = (): void => {
    const subject = structure();
    run.value?.stop();
    run.value =
      subject &&
      new WatchedRun(subject, (start) =>
        events('POST /structures/verdict', {
          ...start,
          potential: potential.value,
          reference: reference.value,
        }),
      );
  };
  // The workspace's own phases may change under a verdict; the Materials Project's do not.
  const version = computed(() => (reference.value === MATERIALS_PROJECT ? 0 : workspace.revision));
  watch(
    [structure, potential, reference, version],
    ([subject]) => {
      run.value?.stop();
      run.value = undefined;
      if (isPossible.value && subject !== undefined && siteCount(subject) <= MOST_SITES_UNASKED) ask();
    },
    { immediate: true },
  );
  onScopeDispose(() => run.value?.stop());
  return { potential, reference, isPossible, run, ask };
}
