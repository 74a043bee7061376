<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { extent } from '../../src-main/base/statistics.ts';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';
import { guideLine, SERIES_COLORS, TITLED_GRID, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showHeading, showValue } from '../shared/format.ts';

/** With `residuals`, the error is upwards instead of the prediction. */
const { points, unit, residuals } = defineProps<{
  points: readonly NamedPrediction[];
  unit: string | null;
  residuals?: boolean;
}>();
const emit = defineEmits<{ open: [entry: number] }>();

const option = computed((): EChartsOption => {
  const [least, most] =
    points.length > 0 ? extent(points.flatMap(({ actual, predicted }) => [actual, predicted])) : [0, 1];
  const step = 10 ** Math.floor(Math.log10((most - least || 1) / 3));
  const range = { min: Math.floor(least / step) * step, max: Math.ceil(most / step) * step };
  return {
    grid: TITLED_GRID,
    xAxis: { ...valueAxis(showHeading('label', unit), 26), ...range },
    yAxis: residuals
      ? valueAxis(showHeading('predicted − label', unit), 44)
      : { ...valueAxis(showHeading('predicted', unit), 44), ...range },
    tooltip: {
      formatter: (point) => {
        const { id, formula, actual, predicted } = points[[point].flat()[0].dataIndex];
        return `${id}, ${formula}\nlabel ${showValue(actual, unit)}\npredicted ${showValue(predicted, unit)}`;
      },
    },
    series: [
      {
        type: 'scatter',
        data: points.map(({ actual, predicted }) => [actual, residuals ? predicted - actual : predicted]),
        progressive: 0,
        symbolSize: points.length > 1000 ? 4 : 7,
        itemStyle: { color: SERIES_COLORS[0], opacity: points.length > 1000 ? 0.45 : 0.75 },
      },
      guideLine([range.min, range.max].map((end) => [end, residuals ? 0 : end])),
    ],
  };
});

function table(): CsvCell[][] {
  const headings = ['label', 'predicted', 'error'].map((name) => showHeading(name, unit));
  return [
    ['id', 'formula', ...headings],
    ...points.map(({ id, formula, actual, predicted }) => [
      id,
      formula,
      actual,
      predicted,
      predicted - actual,
    ]),
  ];
}
</script>

<template>
  <ChartCanvas
    class="parity"
    :option
    :table
    :label="`${residuals ? 'Residual' : 'Parity'} plot of ${points.length} structures`"
    @pick="(_, index) => emit('open', points[index].entry)"
  />
</template>

<style scoped>
.parity {
  height: 290px;
}
</style>
