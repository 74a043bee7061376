<script setup lang="ts">
import { ref } from 'vue';
import type { Field } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import type { Span } from '../shared/ChartCanvas.vue';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { fieldsOf, headingOf } from './fields.ts';
import FieldSelect from './FieldSelect.vue';
import PointCloud from './PointCloud.vue';
import { afterRows } from './rows-first.ts';
import { setRange, tableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const [workspace, state] = [useWorkspace(), tableState(dataset.id)];
const numeric = fieldsOf(dataset)
  .filter(({ isNumber }) => isNumber)
  .map(({ field }) => field);
const [x, y, color] = [
  ref<Field | undefined>(numeric[0]),
  ref<Field | undefined>(numeric.at(1) ?? 'sites'),
  ref(numeric.at(2)),
];
const { data: scatter } = useLoaded(
  () => [x.value, y.value, color.value, state.filter, workspace.revision],
  () =>
    afterRows('GET /datasets/:id/scatter', {
      id: dataset.id,
      x: x.value,
      y: y.value,
      color: color.value,
      filter: state.filter,
    }),
);

function filterBy(...spans: [Span, Span]): void {
  [x, y].forEach((field, axis) => {
    const [low, high] = spans[axis].map((end) => Number(end.toPrecision(4)));
    setRange(state, field.value ?? 'sites', low, high);
  });
}
</script>

<template>
  <PointCloud
    v-if="scatter"
    :dataset="dataset.id"
    :scatter
    :titles="[headingOf(dataset, x), headingOf(dataset, y), headingOf(dataset, color)]"
    selectable
    @select="filterBy"
  >
    <FieldSelect v-model="x" :dataset title="Across" />
    <FieldSelect v-model="y" :dataset title="Up" />
    <FieldSelect v-model="color" :dataset title="Colour" none="none" />
  </PointCloud>
</template>
