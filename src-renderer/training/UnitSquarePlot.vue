<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { guideLine, themeColor, TITLED_GRID, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';

/** Shares against shares, with the diagonal: a ROC curve or a calibration plot. */
const { curves, titles } = defineProps<{
  label: string;
  titles: readonly [string, string];
  curves: readonly { name: string; points: number[][] }[];
}>();

const option = computed((): EChartsOption => ({
  grid: { ...TITLED_GRID, top: curves.length > 1 ? 30 : 12 },
  legend: { show: curves.length > 1, top: 0, textStyle: { color: themeColor('muted') } },
  xAxis: { ...valueAxis(titles[0], 26), min: 0, max: 1 },
  yAxis: { ...valueAxis(titles[1], 44), min: 0, max: 1 },
  tooltip: {
    formatter: (point) =>
      ([point].flat()[0].value as number[])
        .map((share, axis) => `${titles[axis]}: ${share.toFixed(3)}`)
        .join('\n'),
  },
  series: [
    ...curves.map(({ name, points }) => ({
      type: 'line' as const,
      name,
      data: points,
      showSymbol: points.length <= 20,
    })),
    guideLine([
      [0, 0],
      [1, 1],
    ]),
  ],
}));

function table(): CsvCell[][] {
  return [
    ['curve', ...titles],
    ...curves.flatMap(({ name, points }) => points.map((point) => [name, ...point])),
  ];
}
</script>

<template>
  <ChartCanvas :option :table :label />
</template>
