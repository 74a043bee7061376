<script setup lang="ts">
import type { EChartsOption, SeriesOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { type Figure, type Point, stretchesOf } from '../../src-main/report/figures.ts';
import { SERIES_COLORS, themeColor, TITLED_GRID, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showValue } from '../shared/format.ts';

const { figure, marked = undefined } = defineProps<{ figure: Figure; marked?: Point }>();
const emit = defineEmits<{ place: [x: number, y: number] }>();

const series = computed((): SeriesOption[] => {
  const lines = figure.curves.map((curve) =>
    stretchesOf(curve).flatMap((points) => [...points.map((point) => [...point]), [NaN, NaN]]),
  );
  const line = { type: 'line', showSymbol: false, lineStyle: { width: 1.5 } } as const;
  // Hundreds of branches draw far sooner as one broken line.
  if (figure.marks) return [{ ...line, silent: true, data: lines.flat() }];
  return figure.curves.map(({ name, isScattered }, index) => ({
    name,
    data: lines[index].slice(0, -1),
    ...(isScattered ? { type: 'scatter', symbolSize: 7 } : line),
  }));
});

const option = computed((): EChartsOption => {
  const { axes, curves, marks } = figure;
  const [hasLegend, xAxis] = [!marks && curves.length > 1, valueAxis(axes[0], 26)];
  const customValues = marks?.map(({ distance }) => distance);
  const nameAt = (value: number): string =>
    marks?.find(({ distance }) => Math.abs(distance - value) < 1e-9)?.name ?? '';
  return {
    grid: { ...TITLED_GRID, top: hasLegend ? 30 : 12, bottom: marks ? 26 : TITLED_GRID.bottom },
    legend: { show: hasLegend, top: 0, left: TITLED_GRID.left, textStyle: { color: themeColor('muted') } },
    tooltip: { show: !marks, trigger: 'axis', valueFormatter: (value) => showValue(Number(value)) },
    xAxis: marks
      ? {
          ...xAxis,
          max: 'dataMax',
          axisTick: { show: false, customValues },
          axisLabel: { color: themeColor('text'), customValues, formatter: nameAt },
        }
      : { ...xAxis, scale: true },
    yAxis: {
      ...valueAxis(axes[1], 44),
      ...(marks && { min: ({ min }) => (min > -0.05 ? 0 : Math.floor(min)) }),
    },
    series: [
      ...series.value,
      {
        type: 'scatter',
        silent: true,
        symbolSize: 11,
        z: 3,
        itemStyle: { color: SERIES_COLORS[1] },
        data: marked ? [[...marked]] : [],
      },
    ],
  };
});

function table(): CsvCell[][] {
  const rows = figure.curves.flatMap(({ name, points }) => points.map((point) => [name, ...point]));
  return [['curve', figure.axes[0] || 'distance (1/Å)', figure.axes[1]], ...rows];
}
</script>

<template>
  <ChartCanvas
    class="plot"
    :class="{ tall: figure.marks }"
    :option
    :table
    :label="figure.title"
    @place="(x, y) => emit('place', x, y)"
  />
</template>

<style scoped>
.plot {
  flex: none;
  height: 230px;
}

.tall {
  height: 380px;
}
</style>
