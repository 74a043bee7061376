<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import { RouterLink } from 'vue-router';
import { loadRows } from '../datasets/rows-first.ts';
import { api, type ModelName } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useLoaded, useLoadedFor } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import VerdictValues from '../verdict/VerdictValues.vue';
import { useVerdict } from '../verdict/use-verdict.ts';
import { useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import { loadFacts, useEntry } from './open-entry.ts';
import PredictionValues from './PredictionValues.vue';
import StructureFacts from './StructureFacts.vue';

const { id, model, home } = defineProps<{
  id: number | undefined;
  model: ModelName;
  /** The dataset to offer first. */ home: number | undefined;
}>();
const emit = defineEmits<{ choose: [entry: number | undefined] }>();

const workspace = useWorkspace();
const viewer = useTemplateRef('viewer');
const { entry, structure, arrows, error } = useEntry(() => id);
const { display, bonds } = useDisplay(() => structure.value, structure);
const { data: facts } = useLoadedFor(
  () => structure.value,
  () => null,
  loadFacts,
);
const { data: prediction } = useLoadedFor(
  () => structure.value,
  () => model,
  () => entry.value && api('GET /entries/:id/prediction', { id: entry.value.entry, model }),
);

const verdict = useVerdict(() => structure.value);
const found = computed(() => verdict.run.value?.result.value);

const [chosen, search] = [ref<number>(), ref('')];
// The other pane's structure may load after the user has chosen here.
const dataset = computed({
  get: () => chosen.value ?? home ?? workspace.datasets.at(0)?.id,
  set: (value) => (chosen.value = value),
});

const { data: matches } = useLoaded(
  () => [id, dataset.value, search.value],
  () =>
    id === undefined && dataset.value !== undefined
      ? loadRows({ id: dataset.value, filter: { search: search.value }, offset: 0, limit: 50 })
      : undefined,
);

defineExpose({ entry, canvas: computed(() => viewer.value?.canvas) });
</script>

<template>
  <div v-if="id !== undefined && entry && structure" class="stack pane">
    <div class="row">
      <h2 class="grow clipped">
        <RouterLink :to="`/structures/${id}`"><ChemicalFormula :formula="entry.formula" /></RouterLink>
        <span class="muted">{{ entry.id }}</span>
      </h2>
      <button class="quiet" @click="emit('choose', undefined)">Choose another</button>
    </div>
    <StructureViewer ref="viewer" class="grow" :display :structure :bonds :arrows />
    <div class="card numbers" tabindex="0">
      <div class="stack">
        <VerdictValues v-if="found" :found /><PredictionValues
          v-if="prediction"
          :prediction
          :labels="entry.labels"
          :has-verdict="found !== undefined"
        />
      </div>
      <StructureFacts v-if="facts" :structure :facts />
    </div>
  </div>
  <div v-else-if="id !== undefined && !error" class="card pane" />
  <section v-else class="card stack pane" aria-label="Choose a structure">
    <ProblemNote :text="error" />
    <h2>Choose a structure</h2>
    <div class="row">
      <select v-model="dataset" aria-label="Dataset">
        <option v-for="{ id: number, name } in workspace.datasets" :key="number" :value="number">
          {{ name }}
        </option>
      </select>
      <input
        v-model="search"
        class="grow"
        type="search"
        aria-label="Search"
        placeholder="An id, a formula or elements"
      />
    </div>
    <div class="scrolls field">
      <button
        v-for="other in matches?.entries"
        :key="other.entry"
        class="list-link"
        @click="emit('choose', other.entry)"
      >
        <ChemicalFormula :formula="other.formula" /> <span class="muted">{{ other.id }}</span>
      </button>
      <p v-if="matches?.total === 0" class="muted">Nothing matches; try fewer elements or another dataset.</p>
    </div>
  </section>
</template>

<style scoped>
.pane {
  min-width: 0;
  min-height: 0;
}

.numbers {
  display: grid;
  gap: 14px;
  height: 200px;
  overflow-y: auto;
}

.list-link {
  border: 0;
  font-weight: 400;
  text-align: left;
}
</style>
