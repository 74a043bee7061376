<script setup lang="ts">
import { computed, ref } from 'vue';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { api, type ModelName } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useLoaded } from '../shared/requests.ts';
import { isActive, useWorkspace } from '../shared/workspace.ts';
import { fieldsOf, headingOf } from './fields.ts';
import FieldSelect from './FieldSelect.vue';
import PointCloud from './PointCloud.vue';
import { afterRows } from './rows-first.ts';
import { tableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const [workspace, state] = [useWorkspace(), tableState(dataset.id)];
const { error, attempt } = useAction();
const model = ref<ModelName>('bundled');
const color = ref(fieldsOf(dataset).find(({ isNumber }) => isNumber)?.field);
/** A screening has every structure's place on its model's map. */
const screen = computed(() =>
  workspace.screenings.find(
    (other) =>
      other.dataset === dataset.id &&
      other.model === (model.value === 'bundled' ? 'the bundled model' : `run ${model.value}`),
  ),
);
const job = computed(() =>
  workspace.jobs.filter(isActive).find((other) => other.screen === screen.value?.id),
);
const { data: scatter } = useLoaded(
  () => [screen.value?.id, job.value?.id, color.value, state.filter, workspace.revision],
  () =>
    screen.value &&
    afterRows('GET /datasets/:id/scatter', {
      id: dataset.id,
      screen: screen.value.id,
      color: color.value,
      filter: state.filter,
    }),
);

async function draw(): Promise<void> {
  await (screen.value
    ? api('POST /screens/:id/resume', { id: screen.value.id })
    : api('POST /screens', { dataset: dataset.name, model: model.value }));
  await workspace.refreshScreenings();
}
</script>

<template>
  <PointCloud
    v-if="screen && scatter && !job"
    :dataset="dataset.id"
    :scatter
    :titles="['first principal axis', 'second principal axis', headingOf(dataset, color)]"
  >
    <div class="field small compact"><ModelSelect v-model="model" /></div>
    <FieldSelect v-model="color" :dataset title="Colour" none="none" />
    <p class="small muted">Structures that the model finds alike lie close together.</p>
    <button v-if="screen.done < screen.total" class="quiet small" @click="attempt(draw)">Add the rest</button>
  </PointCloud>
  <section v-else class="card stack">
    <p class="muted">
      The map shows which structures a model finds alike. To draw it, the model reads every structure once.
    </p>
    <JobProgress v-if="job" :job />
    <div v-else class="row">
      <ModelSelect v-model="model" /><button class="primary" @click="attempt(draw)">Draw the map</button>
    </div>
    <ProblemNote :text="error" />
  </section>
</template>
