import { computed, type ComputedRef, shallowReactive } from 'vue';
import type { Structure } from '../../src-main/chem/structure.ts';

export interface Edit {
  readonly title: string;
  readonly structure: Structure;
  /** Another cell or orientation of the same crystal, to which its labels still apply. */
  readonly keepsCrystal?: boolean;
  /** It changes the atoms and leaves their places a guess, so it is shown relaxing. */
  readonly needsRelaxing?: boolean;
  readonly isRelaxed?: boolean;
}

export interface EditHistory {
  readonly current: ComputedRef<Structure | undefined>;
  /** The edits that lead to `current`. */
  readonly done: ComputedRef<readonly Edit[]>;
  readonly canRedo: ComputedRef<boolean>;
  readonly apply: (edit: Edit) => void;
  /** Back or forward by this many edits. */
  readonly step: (by: number) => void;
  readonly forget: () => void;
}

/** By entry, for as long as the window is open. The first `count` edits are done, and the rest undone. */
const histories = shallowReactive(new Map<number | undefined, { edits: readonly Edit[]; count: number }>());

/** Edits never touch the stored structure. They wait for the user to come back to it. */
export function useEditHistory(
  entry: () => number | undefined,
  original: () => Structure | undefined,
): EditHistory {
  const history = computed(() => histories.get(entry()) ?? { edits: [], count: 0 });
  const done = computed(() => history.value.edits.slice(0, history.value.count));
  return {
    current: computed(() => done.value.at(-1)?.structure ?? original()),
    done,
    canRedo: computed(() => history.value.count < history.value.edits.length),
    apply(edit) {
      histories.set(entry(), { edits: [...done.value, edit], count: done.value.length + 1 });
    },
    step(by) {
      const { edits, count } = history.value;
      histories.set(entry(), { edits, count: Math.max(0, Math.min(edits.length, count + by)) });
    },
    forget: () => void histories.delete(entry()),
  };
}
