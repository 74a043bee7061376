<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { extent } from '../../src-main/base/statistics.ts';
import type { NamedPrediction } from '../../src-main/store/predictions.ts';
import { SERIES_COLORS, themeColor, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showHeading, showValue } from '../shared/format.ts';

const { points, unit } = defineProps<{ points: readonly NamedPrediction[]; unit: string | null }>();
const emit = defineEmits<{ open: [entry: number] }>();

const option = computed((): EChartsOption => {
  const [least, most] =
    points.length > 0 ? extent(points.flatMap(({ actual, predicted }) => [actual, predicted])) : [0, 1];
  const step = 10 ** Math.floor(Math.log10((most - least || 1) / 3));
  const range = { min: Math.floor(least / step) * step, max: Math.ceil(most / step) * step };
  return {
    grid: { left: 58, right: 16, top: 10, bottom: 44 },
    xAxis: { ...valueAxis(showHeading('label', unit), 26), ...range },
    yAxis: { ...valueAxis(showHeading('predicted', unit), 42), ...range },
    tooltip: {
      formatter: (point) => {
        const { id, formula, actual, predicted } = points[[point].flat()[0].dataIndex];
        return `${id}, ${formula}\nlabel ${showValue(actual, unit)}\npredicted ${showValue(predicted, unit)}`;
      },
    },
    series: [
      {
        type: 'scatter',
        data: points.map(({ actual, predicted }) => [actual, predicted]),
        symbolSize: points.length > 1000 ? 4 : 7,
        itemStyle: { color: SERIES_COLORS[0], opacity: points.length > 1000 ? 0.45 : 0.75 },
      },
      {
        type: 'line',
        silent: true,
        showSymbol: false,
        data: [range.min, range.max].map((end) => [end, end]),
        lineStyle: { color: themeColor('muted'), width: 1, type: 'dashed' },
      },
    ],
  };
});
</script>

<template>
  <ChartCanvas
    class="parity"
    :option
    :label="`Parity plot of ${points.length} structures`"
    @pick="(_, index) => emit('open', points[index].entry)"
  />
</template>

<style scoped>
.parity {
  height: 290px;
}
</style>
