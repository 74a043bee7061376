<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { themeColor, TITLED_GRID, valueAxis } from './chart-style.ts';
import ChartCanvas from './ChartCanvas.vue';
import { showValue } from './format.ts';

export interface Line {
  readonly name: string;
  readonly values: readonly (number | null)[];
  /** Dots without a line. */
  readonly isScattered?: boolean;
}

/** `xs` is where each value stands; without it they count from `first`. */
const {
  titles,
  lines,
  xs = undefined,
  first = 1,
} = defineProps<{
  label: string;
  titles: readonly [string, string];
  lines: readonly Line[];
  xs?: readonly number[];
  first?: number;
}>();

const placeOf = (index: number): number => xs?.[index] ?? first + index;

const option = computed((): EChartsOption => ({
  grid: { ...TITLED_GRID, top: lines.length > 1 ? 30 : 12 },
  legend: {
    show: lines.length > 1,
    top: 0,
    left: TITLED_GRID.left,
    textStyle: { color: themeColor('muted') },
  },
  tooltip: {
    trigger: 'axis',
    valueFormatter: (value) => showValue(typeof value === 'number' ? value : null),
  },
  xAxis: { ...valueAxis(titles[0], 26), min: 'dataMin', max: 'dataMax', minInterval: 1 },
  yAxis: { ...valueAxis(titles[1], 48), scale: true },
  series: lines.map(({ name, values, isScattered }) => ({
    name,
    data: values.map((value, index) => [placeOf(index), value]),
    ...(isScattered
      ? { type: 'scatter', symbolSize: 5 }
      : { type: 'line', showSymbol: values.length <= 20, lineStyle: { width: 1.5 } }),
  })),
}));

function table(): CsvCell[][] {
  const rows = (lines.at(0)?.values ?? []).map((_, index) => [
    placeOf(index),
    ...lines.map(({ values }) => values.at(index)),
  ]);
  return [[titles[0], ...lines.map(({ name }) => name)], ...rows];
}
</script>

<template>
  <ChartCanvas class="plot" :option :table :label />
</template>

<style scoped>
.plot {
  flex: none;
  height: 230px;
}
</style>
