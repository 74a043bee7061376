<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { compositionOf, formulaOf } from '../../src-main/chem/composition.ts';
import { forEachNeighbor } from '../../src-main/chem/neighbors.ts';
import MoleculeDrawing from '../molecules/MoleculeDrawing.vue';
import { api, type ModelName } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import ExportDialog from '../shared/ExportDialog.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import { useNotices } from '../shared/notices.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { remembered } from '../shared/remembered.ts';
import { useLoadedFor } from '../shared/requests.ts';
import { useShortcuts } from '../shared/shortcuts.ts';
import TabList from '../shared/TabList.vue';
import { useWorkspace } from '../shared/workspace.ts';
import TopologyPanel from '../topology/TopologyPanel.vue';
import { useTopology } from '../topology/use-topology.ts';
import { type PickedAtom, useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import AboutPanel from './AboutPanel.vue';
import { coloringOf, GRAPH_COLORING, listColorings } from './colorings.ts';
import { useEditHistory } from './edit-history.ts';
import EntryLabels from './EntryLabels.vue';
import { useEntry } from './open-entry.ts';
import PowderChart from './PowderChart.vue';
import PredictionPanel from './PredictionPanel.vue';
import PredictionValues from './PredictionValues.vue';
import { noteViewed } from './recent-structures.ts';
import SaveEditDialog from './SaveEditDialog.vue';
import SiteTable from './SiteTable.vue';
import WhatIfPanel from './WhatIfPanel.vue';

/** Run 0 is the bundled model. */
const { id, run = undefined } = defineProps<{ id: number; run?: number }>();

const [router, workspace, notices] = [useRouter(), useWorkspace(), useNotices()];
const { entry, structure: original, dataset, error } = useEntry(() => id);
const { current: structure, done: edits, canRedo, apply, step } = useEditHistory(() => original.value);
const { display, bonds } = useDisplay(() => structure.value, original);
const tab = ref('Prediction');
const dialog = ref<'export' | 'save'>();
const picked = shallowRef<readonly PickedAtom[]>([]);
const showsPowder = remembered('powder', false);
const isOtherCrystal = computed((): boolean => edits.value.some(({ keepsCrystal }) => keepsCrystal !== true));

const model = computed({
  get: (): ModelName => {
    const own = workspace.runs.find(
      (other) =>
        other.hasModel &&
        (run === undefined
          ? other.dataset === entry.value?.dataset && other.status === 'finished'
          : other.id === run),
    );
    return own?.id ?? 'bundled';
  },
  set: (name) => void router.replace({ query: { run: name === 'bundled' ? 0 : name } }),
});
const chosenReference = remembered('reference', '');
const reference = computed(() => workspace.references.find(({ key }) => key === chosenReference.value)?.key);
const settings = (): unknown => [
  model.value,
  reference.value,
  workspace.runs.find((other) => other.id === model.value)?.status,
];
const stored = useLoadedFor(
  () => original.value,
  settings,
  () => entry.value && api.predict(entry.value.entry, model.value, reference.value),
);
const edited = useLoadedFor(
  () => edits.value.at(-1)?.structure,
  settings,
  (changed) => api.predict(changed, model.value, reference.value),
);
const answer = computed(() => (edits.value.length > 0 ? edited : stored));
const prediction = computed(() => answer.value.data.value);
// The search for symmetry can take longer than a prediction, so it waits until it is looked at.
const { data: facts } = useLoadedFor(
  () => (['About', 'Sites'].includes(tab.value) ? structure.value : undefined),
  () => null,
  api.facts,
);

const coloring = ref('');
const colorings = computed(() => {
  const labels = (edits.value.length > 0 ? [] : (entry.value?.siteLabels ?? [])).map(([name, values]) => ({
    name,
    unit: dataset.value?.siteLabels.find((column) => column.name === name)?.unit ?? null,
    values: values.map((value) => value ?? NaN),
  }));
  return structure.value && listColorings(structure.value, bonds.value, labels, prediction.value);
});
const {
  options: lifting,
  byCurvature,
  shown: topology,
} = useTopology(
  () => (tab.value === 'Topology' ? structure.value : undefined),
  () => bonds.value,
);
const quantity = computed(() => topology.value.quantity ?? colorings.value?.get(coloring.value)?.());
/** The model's edges take the place of the bonds while its graph is shown. */
const links = computed((): readonly Bond[] => {
  const reach = coloring.value === GRAPH_COLORING ? prediction.value?.graph?.reach : undefined;
  if (reach === undefined || structure.value === undefined) return bonds.value;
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

watch(entry, () => {
  if (entry.value && !['structure', 'molecule'].includes(entry.value.kind))
    void router.replace(`/entries/${id}`);
});
watch(structure, () => (picked.value = []));
watch(original, () => {
  if (entry.value) noteViewed(entry.value);
});
// Whoever trained a model has come to see it on the atoms.
watch(
  () => typeof model.value === 'number' && stored.data.value && coloringOf(stored.data.value.targets[0]),
  (first) => {
    if (first) coloring.value = first;
  },
);
useShortcuts({
  'ctrl+z': () => {
    step(-1);
  },
  'ctrl+shift+z': () => {
    step(1);
  },
  'ctrl+y': () => {
    step(1);
  },
});

async function remove(): Promise<void> {
  if (entry.value === undefined) return;
  const { dataset: home, id: name } = entry.value;
  await workspace.remove(name, home, [id]);
  await router.push(`/datasets/${home}`);
}
</script>

<template>
  <div class="screen">
    <ProblemNote :text="error && `${error} Choose a dataset on the left.`" />
    <template v-if="entry && structure">
      <header class="row">
        <button aria-label="Back" @click="router.back()">←</button>
        <h1><ChemicalFormula :formula="formulaOf(structure)" /></h1>
        <span class="muted grow clipped">
          {{ entry.id }} in
          <RouterLink v-if="dataset" :to="`/datasets/${dataset.id}`">{{ dataset.name }}</RouterLink>
          <template v-else>the trash</template
          >{{ edits.length > 0 ? `: ${edits.map(({ title }) => title).join('; ')}` : '' }}
        </span>
        <template v-if="edits.length > 0 || canRedo">
          <button :disabled="edits.length === 0" @click="step(-1)">Undo</button>
          <button :disabled="!canRedo" @click="step(1)">Redo</button>
        </template>
        <button v-if="edits.length > 0" class="primary" @click="dialog = 'save'">Save as new…</button>
        <template v-else>
          <RouterLink class="button" :to="`/compare?left=${id}`">Compare</RouterLink>
          <button @click="dialog = 'export'">Export…</button>
          <button v-if="dataset" @click="notices.attempt(remove)">Delete</button>
        </template>
      </header>
      <div class="with-side">
        <StructureViewer
          v-model:picked="picked"
          :display
          :structure
          :bonds="links"
          :shapes="topology.shapes"
          :quantity
          :waits="!prediction && !answer.error.value"
        >
          <template #tools>
            <select
              class="coloring"
              aria-label="Colour by"
              :value="quantity ? coloring : ''"
              @change="coloring = ($event.target as HTMLSelectElement).value"
            >
              <option value="">colour by element</option>
              <option v-for="name in colorings?.keys()" :key="name">{{ name }}</option>
            </select>
          </template>
          <PowderChart v-if="showsPowder && !structure.pbc.includes(false)" :structure />
        </StructureViewer>
        <div class="stack side">
          <TabList
            v-model="tab"
            :tabs="['Prediction', 'About', 'Sites', 'Topology', 'What if']"
            label="Details"
          />
          <div class="stack panel" role="tabpanel" :aria-label="`${tab} tab`" tabindex="0">
            <p v-for="warning in edits.length > 0 ? [] : entry.warnings" :key="warning" class="notice">
              {{ warning }}
            </p>
            <section v-if="tab === 'What if'" class="card" aria-label="What if">
              <WhatIfPanel :structure :picked @edit="apply" />
            </section>
            <section
              v-if="tab === 'Prediction' || tab === 'What if'"
              class="card stack"
              aria-label="Prediction"
            >
              <div class="row small compact">
                <ModelSelect v-model="model" class="grow" />
                <ReferenceSelect
                  v-if="workspace.references.length > 0"
                  v-model="chosenReference"
                  class="grow"
                  none="No known phases"
                  title="Known phases to set the formation energy against"
                />
              </div>
              <ProblemNote :text="answer.error.value && `No prediction: ${answer.error.value}`" />
              <template v-if="prediction">
                <PredictionValues
                  :prediction
                  :before="isOtherCrystal ? stored.data.value : undefined"
                  :labels="isOtherCrystal ? [] : entry.labels"
                />
                <p v-for="warning in prediction.warnings" :key="warning" class="problem">{{ warning }}</p>
                <p v-if="isOtherCrystal" class="notice">
                  The edited structure is not relaxed, which the prediction does not make up for.
                </p>
                <p v-for="warning in prediction.hullWarnings" :key="warning" class="notice">{{ warning }}</p>
                <p v-if="prediction.dataNote" class="small muted">{{ prediction.dataNote }}</p>
              </template>
              <p v-else-if="!answer.error.value" class="muted" role="status">Predicting…</p>
            </section>
            <PredictionPanel
              v-if="tab === 'Prediction' && prediction"
              v-model:coloring="coloring"
              :structure
              :prediction
            />
            <section
              v-if="tab === 'About' && entry.kind === 'molecule' && edits.length === 0"
              class="card field"
            >
              <MoleculeDrawing :entry="id" :name="entry.id" :width="320" :height="180" />
            </section>
            <AboutPanel
              v-if="tab === 'About'"
              v-model:coloring="coloring"
              v-model:shows-powder="showsPowder"
              :structure
              :facts
              :entry="id"
              :source="entry.source"
              :graph="prediction?.graph"
              @edit="apply"
            >
              <EntryLabels v-if="!isOtherCrystal" :entry :dataset />
            </AboutPanel>
            <TopologyPanel
              v-if="tab === 'Topology'"
              v-model="lifting"
              v-model:by-curvature="byCurvature"
              member="atom"
              :survey="topology.survey"
              :error="topology.error"
              :has-oxygen="compositionOf(structure).has(8)"
            >
              <p v-if="structure.pbc.includes(true)" class="muted">
                Counts are for one cell, and follow the bonds that are shown. For more whole rings, add cells
                under Display.
              </p>
            </TopologyPanel>
            <SiteTable
              v-if="tab === 'Sites'"
              v-model:picked="picked"
              :structure
              :orbits="facts?.orbits"
              :bonds
              :quantity
            />
          </div>
        </div>
      </div>
      <ExportDialog
        v-if="dialog === 'export'"
        :what="entry.id"
        :request="{ entries: [id] }"
        @close="dialog = undefined"
      />
      <SaveEditDialog v-if="dialog === 'save'" :structure :parent="entry.id" @close="dialog = undefined" />
    </template>
  </div>
</template>

<style scoped>
.panel {
  overflow-y: auto;
}

.coloring {
  max-width: 220px;
}
</style>
