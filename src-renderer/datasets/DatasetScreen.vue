<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import ChooseButton from '../import/ChooseButton.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useWorkspace } from '../shared/workspace.ts';
import EntryTable from './EntryTable.vue';
import HistogramCard from './HistogramCard.vue';
import { tableState } from './table-state.ts';

const { id } = defineProps<{ id: number }>();

const workspace = useWorkspace();
const dataset = computed(() => workspace.datasets.find((candidate) => candidate.id === id));
const state = computed(() => tableState(id));
</script>

<template>
  <div v-if="dataset" :key="id" class="screen">
    <header class="row">
      <h1 class="grow clipped">{{ dataset.name }}</h1>
      <button v-if="dataset.excluded > 0" class="quiet" @click="state.search = 'is:excluded'">
        {{ dataset.excluded }} excluded
      </button>
      <input
        v-model="state.search"
        class="search"
        type="search"
        aria-label="Search"
        placeholder="Search: mp-149, SiO2, Li O, Li-Fe-O"
        maxlength="200"
      />
      <ChooseButton kind="files" :into="dataset.name">Add files…</ChooseButton>
      <RouterLink v-if="dataset.labels.length > 0" class="button primary" :to="`/training?dataset=${id}`"
        >Train a model</RouterLink
      >
    </header>
    <p v-if="dataset.note" class="notice">{{ dataset.note }}</p>
    <p v-if="dataset.labels.length === 0" class="notice">
      These structures have no labels. To train on them, drop a CSV of ids and values here.
    </p>
    <div class="histograms" tabindex="0" role="group" aria-label="Histograms">
      <HistogramCard
        v-for="label in dataset.labels"
        :key="label.id"
        :dataset="id"
        :label
        :search="state.search"
      />
      <HistogramCard :dataset="id" :search="state.search" />
    </div>
    <EntryTable :dataset />
  </div>
  <div v-else class="screen"><ProblemNote text="This workspace has no such dataset." /></div>
</template>

<style scoped>
.search {
  width: 300px;
}

.histograms {
  display: flex;
  gap: 10px;
  overflow-x: auto;
}
</style>
