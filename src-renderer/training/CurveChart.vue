<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { themeColor, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showValue } from '../shared/format.ts';

export interface Curve {
  readonly name: string;
  /** One for each epoch. */
  readonly values: readonly (number | null)[];
}

const {
  title,
  curves,
  epochs = undefined,
} = defineProps<{
  title: string;
  curves: readonly Curve[];
  epochs?: number;
}>();

const option = computed((): EChartsOption => ({
  grid: {
    left: 8,
    right: 14,
    top: curves.length > 1 ? 30 : 10,
    bottom: 20,
    outerBoundsMode: 'same',
    outerBoundsContain: 'axisLabel',
  },
  legend: { show: curves.length > 1, top: 0, textStyle: { color: themeColor('muted') } },
  tooltip: {
    trigger: 'axis',
    valueFormatter: (value) => showValue(Number(value)),
    axisPointer: { label: { precision: 0 } },
  },
  xAxis: { ...valueAxis('epoch', 24), min: 0, max: epochs, minInterval: 1 },
  yAxis: valueAxis('', 0),
  series: curves.map(({ name, values }) => ({
    type: 'line',
    name,
    showSymbol: values.length <= 20,
    data: values.map((value, index) => [index + 1, value]),
  })),
}));

function table(): CsvCell[][] {
  const longest = Math.max(...curves.map(({ values }) => values.length));
  const rows = Array.from({ length: longest }, (_, index) => [
    index + 1,
    ...curves.map(({ values }) => values.at(index)),
  ]);
  return [['epoch', ...curves.map(({ name }) => (curves.length > 1 ? name : title))], ...rows];
}
</script>

<template>
  <section class="card field">
    <h2>{{ title }}</h2>
    <ChartCanvas class="curve" :option :table :label="`${title} by epoch`" />
  </section>
</template>

<style scoped>
.curve {
  height: 180px;
}
</style>
