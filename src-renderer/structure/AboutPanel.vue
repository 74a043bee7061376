<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { fromPlainStructure, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { Compound } from '../../src-main/sources/pubchem.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import type { StructureFacts as Facts } from '../../src-main/workbench/structure-facts.ts';
import CompoundList from '../fetch/CompoundList.vue';
import { api } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import { GRAPH_COLORING } from './colorings.ts';
import type { Edit } from './edit-history.ts';
import StructureFacts from './StructureFacts.vue';

const { structure, entry } = defineProps<{
  structure: Structure;
  entry: number;
  source: string;
  facts: Facts | undefined;
  graph: ExplainedPrediction['graph'];
}>();
const emit = defineEmits<{ edit: [edit: Edit]; topology: [] }>();
const coloring = defineModel<string>('coloring', { required: true });
const showsPowder = defineModel<boolean>('showsPowder', { required: true });

const [cellAction, lookup] = [useAction(), useAction()];
const compounds = shallowRef<Compound[]>();
watch(
  () => entry,
  () => ([compounds.value, lookup.error.value] = [undefined, undefined]),
);

async function changeCell(kind: 'primitive' | 'conventional'): Promise<void> {
  emit('edit', {
    title: `${kind} cell`,
    structure: fromPlainStructure(
      await api('POST /structures/cell', { structure: toPlainStructure(structure), kind }),
    ),
    keepsCrystal: true,
  });
}
</script>

<template>
  <section class="card stack" aria-label="Structure">
    <StructureFacts v-if="facts" :structure :facts :source />
    <div v-if="!structure.pbc.includes(false)" class="row wrap small compact">
      <button @click="cellAction.attempt(() => changeCell('primitive'))">Primitive cell</button>
      <button @click="cellAction.attempt(() => changeCell('conventional'))">Conventional cell</button>
      <button :aria-pressed="showsPowder" @click="showsPowder = !showsPowder">Powder pattern</button>
      <button @click="emit('topology')">Rings and cages</button>
    </div>
    <ProblemNote :text="cellAction.error.value" />
  </section>
  <slot />
  <section v-if="graph" class="card stack small" aria-label="The model’s graph">
    <div class="row compact">
      <h2 class="grow">What the model sees</h2>
      <button
        :aria-pressed="coloring === GRAPH_COLORING"
        @click="coloring = coloring === GRAPH_COLORING ? '' : GRAPH_COLORING"
      >
        Show the graph
      </button>
    </div>
    <p class="muted">
      {{ counted(graph.nodes, 'node') }} and {{ counted(graph.edges, 'edge') }} stand for
      {{ counted(graph.nodeOfSite.length, 'site') }}: atoms with the same surroundings share a node.
      Neighbours count up to {{ graph.reach.reduce((a, b) => Math.max(a, b)).toFixed(2) }} Å. It sees elements
      and distances, not angles.
    </p>
  </section>
  <section class="card stack small" aria-label="PubChem">
    <div class="row compact">
      <p class="muted grow">
        A look-up sends the {{ structure.pbc.includes(true) ? 'formula' : 'molecule' }} to PubChem.
      </p>
      <button
        :disabled="lookup.isBusy.value"
        @click="
          lookup.attempt(async () => (compounds = await api('POST /entries/:id/compounds', { id: entry })))
        "
      >
        Look up
      </button>
    </div>
    <ProblemNote :text="lookup.error.value" />
    <CompoundList v-if="compounds" :compounds />
  </section>
</template>
