import { computed, type ComputedRef, type Ref, shallowRef, watch } from 'vue';
import { fromPlainStructure, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { DatasetView, EntryView } from '../../src-main/workbench/browsing.ts';
import { type Answer, api } from '../shared/api.ts';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import type { ArrowSet } from '../viewer/arrows.ts';
import { forceArrows, momentArrows } from '../viewer/calculation-arrows.ts';

export interface OpenEntry {
  readonly entry: Readonly<Ref<EntryView | undefined>>;
  /** The same object until another entry arrives, however often its labels change. */
  readonly structure: Readonly<Ref<Structure | undefined>>;
  readonly dataset: ComputedRef<DatasetView | undefined>;
  /** The forces and moments of `structure`. */
  readonly arrows: ComputedRef<readonly ArrowSet[]>;
  readonly error: Readonly<Ref<string | undefined>>;
}

export function useEntry(id: () => number | undefined): OpenEntry {
  const workspace = useWorkspace();
  const { data: entry, error } = useLoaded(
    () => [id(), workspace.revision],
    () => {
      const asked = id();
      return asked === undefined ? undefined : api('GET /entries/:id', { id: asked });
    },
  );
  const structure = shallowRef<Structure>();
  watch(
    () => entry.value?.entry,
    () => (structure.value = entry.value?.structure ? fromPlainStructure(entry.value.structure) : undefined),
    { flush: 'sync' },
  );
  return {
    entry,
    structure,
    error,
    arrows: computed(() => {
      const { forces, magneticMoments = [], hasInitialMoments } = entry.value?.calculation ?? {};
      return [
        ...(forces ? [forceArrows(Float64Array.from(forces))] : []),
        ...momentArrows(magneticMoments, entry.value?.sites ?? 0, { isInitial: hasInitialMoments }),
      ];
    }),
    dataset: computed(() => workspace.datasets.find((candidate) => candidate.id === entry.value?.dataset)),
  };
}

export function loadFacts(structure: Structure): Promise<Answer<'POST /structures/facts'>> {
  return api('POST /structures/facts', { structure: toPlainStructure(structure) });
}
