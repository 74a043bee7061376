<script setup lang="ts">
import { computed } from 'vue';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { showValue } from '../shared/format.ts';
import { headingOf } from './fields.ts';
import { emptyFilter, setRange, setText, tableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const state = tableState(dataset.id);
const chips = computed((): { text: string; clear: () => void }[] => {
  const { filter } = state;
  return [
    ...(['with', 'without'] as const)
      .filter((kind) => filter[kind].length > 0)
      .map((kind) => ({ text: `${kind} ${filter[kind].join(', ')}`, clear: () => (filter[kind] = []) })),
    ...filter.ranges.map(({ of, min, max }) => ({
      text: [
        headingOf(dataset, of),
        min !== undefined && `from ${showValue(min)}`,
        max !== undefined && `to ${showValue(max)}`,
      ]
        .filter(Boolean)
        .join(' '),
      clear: () => {
        setRange(state, of);
      },
    })),
    ...filter.texts.map(({ of, text }) => ({
      text: `${headingOf(dataset, of)} is ${text}`,
      clear: () => {
        setText(state, of);
      },
    })),
  ];
});
</script>

<template>
  <div v-if="chips.length > 0" class="row wrap small compact" role="group" aria-label="Filters">
    <button
      v-for="{ text, clear } in chips"
      :key="text"
      class="chip"
      title="Remove this filter"
      @click="clear"
    >
      {{ text }} ×
    </button>
    <button v-if="chips.length > 1" class="quiet" @click="state.filter = emptyFilter()">Clear all</button>
  </div>
</template>

<style scoped>
.chip {
  border-color: transparent;
  border-radius: 13px;
  background: var(--accent-wash);
  color: var(--accent);
}
</style>
