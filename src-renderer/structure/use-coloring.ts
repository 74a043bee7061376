import { computed, type Ref, ref, watch } from 'vue';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { forEachNeighbor } from '../../src-main/chem/neighbors.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { remembered } from '../shared/remembered.ts';
import { coloringOf, type Colorings, GRAPH_COLORING, listColorings } from './colorings.ts';
import type { EditHistory } from './edit-history.ts';
import type { OpenEntry } from './open-entry.ts';
import type { Estimate } from './use-estimate.ts';

interface View {
  readonly edits: EditHistory['done'];
  readonly structure: EditHistory['current'];
  /** The structure, or a step of its relaxation. */
  readonly shown: Readonly<Ref<Structure | undefined>>;
  readonly bonds: Readonly<Ref<readonly Bond[]>>;
  readonly hasSameSites: Readonly<Ref<boolean>>;
}

export interface AtomColoring {
  /** The name of one of `colorings`, or empty to colour by element. */
  readonly coloring: Ref<string>;
  readonly colorings: Readonly<Ref<Colorings | undefined>>;
  readonly links: Readonly<Ref<readonly Bond[]>>;
  /** For the user's own choice, which also says whether their models colour the atoms unasked. */
  readonly colourBy: (name: string) => void;
}

/** What the viewer paints on the atoms, and draws between them. */
export function useColoring(
  { entry, dataset, structure: original }: OpenEntry,
  { model, prediction, ofOriginal }: Estimate,
  { edits, structure, shown, bonds, hasSameSites }: View,
): AtomColoring {
  const showsOwnModel = remembered('colour-by-own-model', true);
  const coloring = ref('');
  const colorings = computed(() => {
    const labels = (edits.value.length > 0 ? [] : (entry.value?.siteLabels ?? [])).map(([name, values]) => ({
      name,
      unit: dataset.value?.siteLabels.find((column) => column.name === name)?.unit ?? null,
      values: values.map((value) => value ?? NaN),
    }));
    return (
      shown.value &&
      listColorings(
        shown.value,
        bonds.value,
        hasSameSites.value ? labels : [],
        hasSameSites.value ? prediction.value : undefined,
      )
    );
  });
  /** The model's edges take the place of the bonds while its graph is shown. */
  const links = computed((): readonly Bond[] => {
    const reach = coloring.value === GRAPH_COLORING ? prediction.value?.graph?.reach : undefined;
    if (reach === undefined || structure.value === undefined || shown.value !== structure.value)
      return bonds.value;
    const edges: Bond[] = [];
    forEachNeighbor(
      structure.value,
      reach.reduce((a, b) => Math.max(a, b)),
      (from, to, distance, ...vector) => {
        if (distance < Math.max(reach[from], reach[to])) edges.push({ from, to, vector });
      },
    );
    return edges;
  });

  watch(original, () => (coloring.value = ''));
  // Whoever trained a model has come to see it on the atoms, until they turn that off.
  watch(
    () => typeof model.value === 'number' && ofOriginal.value && coloringOf(ofOriginal.value.targets[0]),
    (first) => {
      if (first && showsOwnModel.value) coloring.value = first;
    },
  );

  function colourBy(name: string): void {
    coloring.value = name;
    if (typeof model.value === 'number') showsOwnModel.value = name !== '';
  }

  return { coloring, colorings, links, colourBy };
}
