<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { extent } from '../../src-main/base/statistics.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import { fromPlainStructure, speciesAt } from '../../src-main/chem/structure.ts';
import { api } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showName, showSigned } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { divergingColor } from '../viewer/colors.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import ColorLegend from './ColorLegend.vue';
import PredictionSummary from './PredictionSummary.vue';
import StructureFacts from './StructureFacts.vue';

const { id, run: askedRun = undefined } = defineProps<{ id: number; run?: number }>();

/** Below this, influences are rounding: every atom is alike to the model. */
const LEAST_RANGE = 1e-4;

const router = useRouter();
const workspace = useWorkspace();
const { data: entry, error } = useLoaded(
  () => id,
  () => api.entry(id),
);
const structure = computed(() => entry.value && fromPlainStructure(entry.value.structure));
const dataset = computed(() => workspace.datasets.find((candidate) => candidate.id === entry.value?.dataset));

const models = computed(() => workspace.runs.filter(({ hasModel }) => hasModel));
const run = computed(() => {
  const ofDataset = models.value.filter((model) => model.dataset === entry.value?.dataset);
  const ranked = [...ofDataset, ...models.value];
  return (
    ranked.find((model) => model.id === askedRun) ??
    ranked.find(({ status }) => status === 'finished') ??
    ranked.at(0)
  );
});
const { data: answer, error: predictionError } = useLoaded(
  () => [entry.value?.entry, run.value?.id, run.value?.status],
  () => {
    const asked = entry.value?.entry;
    if (asked === undefined || run.value === undefined) return undefined;
    return api.predict(asked, run.value.id).then((prediction) => ({ entry: asked, prediction }));
  },
);
const prediction = computed(() =>
  answer.value?.entry === entry.value?.entry ? answer.value?.prediction : undefined,
);

const chosenTarget = ref(0);
const targetIndex = computed((): number =>
  Math.min(chosenTarget.value, (prediction.value?.targets.length ?? 1) - 1),
);
const target = computed(() => prediction.value?.targets[targetIndex.value]);
const byInfluence = ref(true);
const range = computed((): number | undefined =>
  target.value && byInfluence.value
    ? Math.max(LEAST_RANGE, ...extent(target.value.influence).map(Math.abs))
    : undefined,
);
const siteColors = computed(() => {
  const widest = range.value;
  return widest === undefined
    ? undefined
    : target.value?.influence.map((influence) => divergingColor(influence / widest));
});

function describeSite(site: number): string {
  const name = structure.value ? speciesName(speciesAt(structure.value, site)) : '';
  const influence =
    target.value && `: influence ${showSigned(target.value.influence[site])} ${target.value.unit ?? ''}`;
  return `${name}, site ${site + 1}${influence ?? ''}`;
}

function valueOf({ target: control }: Event): string {
  return (control as HTMLSelectElement).value;
}
</script>

<template>
  <div class="screen">
    <ProblemNote :text="error" />
    <template v-if="entry && structure">
      <header class="row">
        <button aria-label="Back" @click="router.back()">←</button>
        <h1><ChemicalFormula :formula="entry.formula" /></h1>
        <span class="muted grow clipped">
          {{ entry.id }} in <RouterLink :to="`/datasets/${entry.dataset}`">{{ dataset?.name }}</RouterLink>
        </span>
        <label class="row">
          <input
            :key="entry.entry"
            type="checkbox"
            :checked="entry.excluded"
            @change="workspace.setExcluded(id, ($event.target as HTMLInputElement).checked)"
          />
          Exclude from training
        </label>
      </header>
      <div class="body">
        <StructureViewer :structure :site-colors :describe-site>
          <ColorLegend :structure :range :unit="target?.unit ?? null" />
        </StructureViewer>
        <div class="stack side" tabindex="0">
          <p v-for="warning in entry.warnings" :key="warning" class="notice">{{ warning }}</p>
          <section class="card stack" aria-label="Prediction">
            <div class="row">
              <h2 class="grow">Prediction</h2>
              <label v-if="target" class="row small"
                ><input v-model="byInfluence" type="checkbox" />Colour by influence</label
              >
            </div>
            <p v-if="!run" class="muted">
              There is no model yet.
              <RouterLink :to="`/training?dataset=${entry.dataset}`">Train one</RouterLink> to see its
              prediction here.
            </p>
            <select
              v-else
              aria-label="Model"
              :value="run.id"
              @change="router.replace({ query: { run: valueOf($event) } })"
            >
              <option v-for="{ id: number, settings } in models" :key="number" :value="number">
                Run {{ number }}: {{ settings.arch }} on {{ settings.dataset }}
              </option>
            </select>
            <select
              v-if="prediction && prediction.targets.length > 1"
              v-model="chosenTarget"
              aria-label="Target"
            >
              <option v-for="({ name }, index) in prediction.targets" :key="name" :value="index">
                {{ showName(name) }}
              </option>
            </select>
            <ProblemNote :text="predictionError && `No prediction: ${predictionError}`" />
            <PredictionSummary
              v-if="prediction && target"
              :entry
              :prediction
              :target
              :test-error="run?.scores?.test.model.at(targetIndex)?.mae"
            />
          </section>
          <StructureFacts :entry :dataset />
        </div>
      </div>
    </template>
  </div>
</template>

<style scoped>
.body {
  display: grid;
  flex: 1 1 0;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 340px;
  gap: 14px;
  min-height: 0;
}

.side {
  overflow-y: auto;
}

label.row {
  gap: 3px;
}
</style>
