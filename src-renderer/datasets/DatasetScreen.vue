<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import { api } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { remembered } from '../shared/remembered.ts';
import TabList from '../shared/TabList.vue';
import { useWorkspace } from '../shared/workspace.ts';
import DatasetActions from './DatasetActions.vue';
import ElementsPanel from './ElementsPanel.vue';
import EntryPanel from './EntryPanel.vue';
import EntryPreview from './EntryPreview.vue';
import EntryTable from './EntryTable.vue';
import FilterChips from './FilterChips.vue';
import HistogramCard from './HistogramCard.vue';
import MapPanel from './MapPanel.vue';
import ScatterPanel from './ScatterPanel.vue';
import StatisticsPanel from './StatisticsPanel.vue';
import { tableState } from './table-state.ts';

const { id } = defineProps<{ id: number }>();

const HINTS: Record<string, string> = {
  Histograms: 'Click or drag over bars to filter',
  Elements: '',
  Scatter: 'Point to preview, click to open, drag to filter',
  Map: '',
  Statistics: '',
  'Table only': '',
};

const workspace = useWorkspace();
const table = useTemplateRef('table');
const dataset = computed(() => workspace.datasets.find((candidate) => candidate.id === id));
const state = computed(() => tableState(id));
const [tab, showsPreview] = [remembered('dataset-tab', 'Histograms'), remembered('dataset-preview', true)];

// A failure here would show in the table's own request.
watch(
  () => [id, workspace.revision],
  () => api('POST /datasets/:id/prepare', { id }).catch(() => undefined),
  { immediate: true },
);
</script>

<template>
  <div v-if="dataset" :key="id" class="screen">
    <header class="row">
      <h1 class="grow clipped" :title="dataset.name">{{ dataset.name }}</h1>
      <button v-if="dataset.excluded > 0" class="quiet" @click="state.filter.search = 'is:excluded'">
        {{ dataset.excluded }} excluded
      </button>
      <input
        v-if="dataset.only === undefined"
        v-model="state.filter.search"
        class="search"
        type="search"
        aria-label="Search"
        placeholder="Search: SiO2, Li-*-O, ABO3, Fm-3m"
        maxlength="200"
      />
      <DatasetActions :dataset :found="table?.total ?? dataset.entries" />
    </header>
    <p v-if="dataset.note" class="notice">{{ dataset.note }}</p>
    <EntryPanel v-if="dataset.only !== undefined" :id="dataset.only" />
    <template v-else>
      <p v-if="dataset.labels.length + dataset.siteLabels.length === 0" class="muted">
        These structures have no labels. To train on them, drop a table of ids and values here.
      </p>
      <div class="row">
        <TabList v-model="tab" :tabs="Object.keys(HINTS)" label="Views" />
        <span class="grow small muted clipped">{{ HINTS[tab] }}</span>
        <label v-if="dataset.kind !== 'graph'" class="check small"
          ><input v-model="showsPreview" type="checkbox" />{{
            dataset.kind === 'molecule' ? 'Preview' : '3D preview'
          }}</label
        >
      </div>
      <div v-if="tab === 'Histograms'" class="histograms" tabindex="0" role="group" aria-label="Histograms">
        <HistogramCard
          v-for="label in dataset.labels.filter(({ name }) => name !== 'smiles')"
          :key="label.id"
          :dataset="id"
          :label
        />
        <HistogramCard :dataset="id" />
      </div>
      <ElementsPanel v-else-if="tab === 'Elements'" :dataset />
      <ScatterPanel v-else-if="tab === 'Scatter'" :dataset />
      <MapPanel v-else-if="tab === 'Map'" :dataset />
      <StatisticsPanel v-else-if="tab === 'Statistics'" :dataset />
      <FilterChips :dataset />
      <div class="below">
        <EntryTable ref="table" :dataset />
        <EntryPreview
          v-if="showsPreview && dataset.kind !== 'graph'"
          :id="state.previewed"
          :is-molecule="dataset.kind === 'molecule'"
        />
      </div>
    </template>
  </div>
  <div v-else class="screen">
    <ProblemNote text="This workspace has no such dataset. If it was deleted, Settings has the trash." />
  </div>
</template>

<style scoped>
.screen {
  gap: 10px;
}

.search {
  width: 290px;
}

.histograms {
  display: flex;
  gap: 10px;
  overflow-x: auto;
}

.below {
  display: flex;
  flex: 1 1 0;
  gap: 10px;
  min-height: 200px;
}
</style>
