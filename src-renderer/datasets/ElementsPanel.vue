<script setup lang="ts">
import { computed, ref } from 'vue';
import { extent } from '../../src-main/base/statistics.ts';
import { counted } from '../../src-main/base/text.ts';
import type { Field } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { showValue } from '../shared/format.ts';
import PeriodicTable from '../shared/PeriodicTable.vue';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import FieldSelect from './FieldSelect.vue';
import { afterRows } from './rows-first.ts';
import { tableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const [workspace, state] = [useWorkspace(), tableState(dataset.id)];
const field = ref<Field>();
const { data: elements } = useLoaded(
  () => [field.value, state.filter, workspace.revision],
  () =>
    afterRows('GET /datasets/:id/elements', {
      id: dataset.id,
      of: field.value ?? 'sites',
      filter: state.filter,
    }),
);
const values = computed(() =>
  (elements.value ?? []).flatMap((own) => {
    const value = field.value === undefined ? own.count : own.mean;
    return value === null ? [] : [{ ...own, value }];
  }),
);
const range = computed(() => extent(values.value.map(({ value }) => value)));
const shades = computed(() => {
  // Oxygen would leave every other count pale.
  const measure = field.value === undefined ? Math.log : Number;
  const [low, high] = range.value.map((end) => measure(end));
  return new Map(
    values.value.map(({ symbol, count, value }) => [
      symbol,
      {
        share: high > low ? (measure(value) - low) / (high - low) : 0.5,
        text: `${counted(count, 'structure')}${field.value === undefined ? '' : `, mean ${showValue(value)}`}`,
      },
    ]),
  );
});
</script>

<template>
  <section class="card row elements" aria-label="Elements">
    <PeriodicTable v-model:wanted="state.filter.with" v-model:excluded="state.filter.without" :shades />
    <div class="stack grow">
      <FieldSelect v-model="field" :dataset title="Shade by" none="number of structures" />
      <div v-if="values.length > 0" class="field small">
        <div class="bar" />
        <div class="row">
          <span class="grow">{{ showValue(range[0]) }}</span>{{ showValue(range[1]) }}
        </div>
      </div>
      <p class="small muted">
        Click an element to require it, again to exclude it, and once more to free it.
      </p>
    </div>
  </section>
</template>

<style scoped>
.elements {
  align-items: start;
  gap: 24px;
  padding-block: 8px;
}

.stack {
  max-width: 300px;
}

.bar {
  height: 9px;
  border-radius: 5px;
  background: linear-gradient(
    to right,
    color-mix(in srgb, #e8793a 6%, var(--surface)),
    color-mix(in srgb, #e8793a 60%, var(--surface))
  );
}
</style>
