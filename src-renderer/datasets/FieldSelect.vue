<script setup lang="ts">
import type { Field } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { fieldsOf } from './fields.ts';

/** A choice among a dataset's numbers. `none` titles the choice of none. */
defineProps<{ dataset: DatasetView; title: string; none?: string }>();
const chosen = defineModel<Field | undefined>({ required: true });
</script>

<template>
  <label class="field small compact">
    <span class="muted">{{ title }}</span>
    <select v-model="chosen">
      <option v-if="none" :value="undefined">{{ none }}</option>
      <option
        v-for="{ field, heading } in fieldsOf(dataset).filter(({ isNumber }) => isNumber)"
        :key="field"
        :value="field"
      >
        {{ heading }}
      </option>
    </select>
  </label>
</template>
