<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';
import { SERIES_COLORS, themeColor } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';

const { points, classes } = defineProps<{ points: readonly NamedPrediction[]; classes: readonly string[] }>();

/** Pixels. */
const SIDE = 230;

/** [actual][predicted] */
const counts = computed(() => {
  const cells = classes.map(() => classes.map(() => 0));
  for (const { actual, predicted } of points) cells[actual][predicted]++;
  return cells;
});

const option = computed((): EChartsOption => {
  const axis = {
    type: 'category' as const,
    data: [...classes],
    nameLocation: 'middle' as const,
    nameTextStyle: { color: themeColor('muted') },
    axisLine: { show: false },
    axisLabel: { color: themeColor('muted'), width: 60, overflow: 'truncate' as const },
  };
  const most = Math.max(1, ...counts.value.flat());
  const cells = counts.value.flatMap((row, actual) =>
    row.map((count, predicted) => ({ actual, predicted, count })),
  );
  return {
    grid: { left: 90, top: 8, width: SIDE, height: SIDE },
    xAxis: { ...axis, name: 'predicted', nameGap: 26 },
    yAxis: { ...axis, name: 'label', nameGap: 50, inverse: true },
    tooltip: {
      formatter: (point) => {
        const { actual, predicted, count } = cells[[point].flat()[0].dataIndex];
        return `${classes[actual]} taken for ${classes[predicted]}: ${count}`;
      },
    },
    series: [
      {
        type: 'scatter',
        symbol: 'rect',
        symbolSize: SIDE / classes.length - 2,
        emphasis: { disabled: true },
        data: cells.map(({ actual, predicted, count }) => ({
          value: [predicted, actual],
          itemStyle: {
            opacity: 1,
            color: `${SERIES_COLORS[actual === predicted ? 0 : 1]}${Math.round(16 + (140 * count) / most).toString(16)}`,
          },
          label: { show: classes.length <= 10, formatter: String(count), color: themeColor('text') },
        })),
      },
    ],
  };
});

function table(): CsvCell[][] {
  return [
    ['label', ...classes.map((name) => `predicted ${name}`)],
    ...counts.value.map((row, actual) => [classes[actual], ...row]),
  ];
}
</script>

<template>
  <ChartCanvas :option :table :label="`Confusion matrix of ${classes.join(', ')}`" />
</template>
