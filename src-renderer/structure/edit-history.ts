import { computed, type ComputedRef, ref, shallowRef, watch } from 'vue';
import type { Structure } from '../../src-main/chem/structure.ts';

export interface Edit {
  readonly title: string;
  readonly structure: Structure;
  /** Another cell or orientation of the same crystal, to which its labels still apply. */
  readonly keepsCrystal?: boolean;
}

export interface EditHistory {
  readonly current: ComputedRef<Structure | undefined>;
  /** The edits that lead to `current`. */
  readonly done: ComputedRef<readonly Edit[]>;
  readonly canRedo: ComputedRef<boolean>;
  readonly apply: (edit: Edit) => void;
  /** Back or forward by this many edits. */
  readonly step: (by: number) => void;
}

/** Edits never touch the stored structure, and are forgotten when another is opened. */
export function useEditHistory(original: () => Structure | undefined): EditHistory {
  const edits = shallowRef<Edit[]>([]);
  const count = ref(0);
  const done = computed(() => edits.value.slice(0, count.value));
  watch(original, () => ([edits.value, count.value] = [[], 0]), { flush: 'sync' });
  return {
    current: computed(() => done.value.at(-1)?.structure ?? original()),
    done,
    canRedo: computed(() => count.value < edits.value.length),
    apply(edit) {
      edits.value = [...done.value, edit];
      count.value = edits.value.length;
    },
    step(by) {
      count.value = Math.max(0, Math.min(edits.value.length, count.value + by));
    },
  };
}
