<script setup lang="ts">
import { computed, useId } from 'vue';
import { useWorkspace } from './workspace.ts';

const name = defineModel<string>({ required: true });
const workspace = useWorkspace();
const listId = useId();
const isKnown = computed((): boolean =>
  workspace.datasets.some((dataset) => dataset.name === name.value.trim()),
);
</script>

<template>
  <label class="field">
    Dataset
    <input v-model="name" :list="listId" required maxlength="200" />
    <span class="small muted">{{
      isKnown ? 'They are added to this dataset.' : 'A new dataset is made.'
    }}</span>
    <datalist :id="listId">
      <option v-for="dataset in workspace.datasets" :key="dataset.id" :value="dataset.name" />
    </datalist>
  </label>
</template>
