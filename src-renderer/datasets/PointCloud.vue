<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { quantile } from '../../src-main/base/statistics.ts';
import type { Scatter } from '../../src-main/workbench/browsing.ts';
import { SERIES_COLORS, TITLED_GRID, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { colorOn, scaleOver } from '../shared/color-scale.ts';
import ColorBar from '../shared/ColorBar.vue';
import { showValue } from '../shared/format.ts';
import { tableState } from './table-state.ts';

defineOptions({ inheritAttrs: false });

/** The `titles` are of x, y and the colour. The slot stands beside the plot. */
const { dataset, scatter, titles } = defineProps<{
  dataset: number;
  scatter: Scatter;
  titles: readonly [string, string, string];
}>();

const [router, state] = [useRouter(), tableState(dataset)];
/** The outermost hundredth would take up most of the colours. */
const scale = computed(() => {
  const sorted = Float64Array.from(scatter.points.flatMap(([, , color]) => color ?? [])).sort();
  return sorted.length === 0 ? undefined : scaleOver([quantile(sorted, 0.01), quantile(sorted, 0.99)]);
});

const option = computed((): EChartsOption => ({
  grid: TITLED_GRID,
  xAxis: { ...valueAxis(titles[0], 26), scale: true },
  yAxis: { ...valueAxis(titles[1], 44), scale: true },
  tooltip: {
    formatter: (point) =>
      titles
        .flatMap((title, axis) =>
          title === '' ? [] : `${title}: ${showValue(scatter.points[[point].flat()[0].dataIndex][axis])}`,
        )
        .join('\n'),
  },
  series: [
    {
      type: 'scatter',
      progressive: 0,
      symbolSize: scatter.points.length > 500 ? 4.5 : 8,
      data: scatter.points.map(([x, y]) => [x, y]),
      itemStyle: {
        opacity: 0.75,
        color: ({ dataIndex }) =>
          scale.value ? colorOn(scale.value, scatter.points[dataIndex][2] ?? NaN) : SERIES_COLORS[0],
      },
    },
  ],
}));

function table(): CsvCell[][] {
  return [[...titles], ...scatter.points.map(([x, y, color]) => [x, y, color])];
}
</script>

<template>
  <section class="card row cloud">
    <ChartCanvas
      v-bind="$attrs"
      class="grow plot"
      :option
      :table
      :label="`${titles[1]} against ${titles[0]}`"
      @point="(_, index) => (state.previewed = scatter.points[index][3])"
      @pick="(_, index) => router.push(`/structures/${scatter.points[index][3]}`)"
    />
    <div class="field side">
      <slot />
      <ColorBar v-if="scale" :scale title="" />
      <p v-if="scatter.total > scatter.points.length" class="small muted">
        An even sample: {{ scatter.points.length.toLocaleString('en-US') }} of
        {{ scatter.total.toLocaleString('en-US') }}.
      </p>
    </div>
  </section>
</template>

<style scoped>
.cloud {
  align-items: start;
  gap: 14px;
  padding-block: 8px;
}

.plot {
  height: clamp(236px, 32vh, 420px);
}

.side {
  gap: 6px;
  width: 260px;
}
</style>
