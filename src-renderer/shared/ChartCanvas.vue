<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core';
import type { EChartsOption } from 'echarts';
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import { type EChartsType, init, use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';
import { CanvasRenderer } from 'echarts/renderers';
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watchEffect } from 'vue';
import { BYTE_ORDER_MARK, type CsvCell, csvLine } from '../../src-main/base/csv.ts';
import { SERIES_COLORS, themeColor } from './chart-style.ts';
import { saveBlob } from './http.ts';

use([
  BarChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  LabelLayout,
  CanvasRenderer,
]);

export type Span = readonly [low: number, high: number];

const { option, label, table, selectable } = defineProps<{
  option: EChartsOption;
  label: string;
  /** The plot's numbers for its export, under a row of headings. */
  table: () => readonly (readonly CsvCell[])[];
  /** Dragging marks a rectangle. */
  selectable?: boolean;
}>();
const emit = defineEmits<{
  pick: [series: number, index: number];
  point: [series: number, index: number];
  /** A click anywhere in the plot, in its units. */
  place: [x: number, y: number];
  select: [x: Span, y: Span];
}>();

/** Pixels. A shorter drag is a click. */
const LEAST_DRAG = 5;

const host = useTemplateRef('host');
const drag = ref<{ from: [number, number]; to: [number, number] }>();
let chart: EChartsType | undefined;

const rectangle = computed(() => {
  if (drag.value === undefined) return undefined;
  const { from, to } = drag.value;
  const [left, top, width, height] = [
    Math.min(from[0], to[0]),
    Math.min(from[1], to[1]),
    Math.abs(to[0] - from[0]),
    Math.abs(to[1] - from[1]),
  ];
  return width + height < LEAST_DRAG
    ? undefined
    : { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` };
});

onMounted(() => {
  if (host.value === null) return;
  const own = (chart = init(host.value));
  own.on('click', ({ seriesIndex = 0, dataIndex }) => {
    emit('pick', seriesIndex, dataIndex);
  });
  own.getZr().on('click', ({ offsetX, offsetY }) => {
    if (!own.containPixel({ gridIndex: 0 }, [offsetX, offsetY])) return;
    const [x, y] = own.convertFromPixel({ gridIndex: 0 }, [offsetX, offsetY]);
    emit('place', x, y);
  });
  own.on('mouseover', ({ seriesIndex = 0, dataIndex }) => {
    emit('point', seriesIndex, dataIndex);
  });
  useResizeObserver(host, () => {
    own.resize();
  });
  watchEffect(() => {
    const textStyle = {
      color: themeColor('text'),
      fontFamily: getComputedStyle(document.body).fontFamily,
      fontSize: 12,
    };
    // Drawn on the canvas, so that an id with markup in it stays text.
    const tooltip = {
      renderMode: 'richText',
      confine: true,
      backgroundColor: themeColor('surface'),
      textStyle,
    };
    own.setOption(
      {
        animation: false,
        color: SERIES_COLORS,
        textStyle,
        ...option,
        tooltip: Object.assign(tooltip, option.tooltip),
      },
      { replaceMerge: ['series', 'xAxis', 'yAxis'] },
    );
  });
  onBeforeUnmount(() => {
    own.dispose();
  });
});

function follow({ type, offsetX, offsetY }: PointerEvent): void {
  if (selectable && type === 'pointerdown') drag.value = { from: [offsetX, offsetY], to: [offsetX, offsetY] };
  else if (drag.value !== undefined) drag.value.to = [offsetX, offsetY];
}

function endDrag(): void {
  if (drag.value !== undefined && rectangle.value !== undefined && chart !== undefined) {
    const [first, second] = [
      chart.convertFromPixel({ gridIndex: 0 }, drag.value.from),
      chart.convertFromPixel({ gridIndex: 0 }, drag.value.to),
    ];
    const span = (axis: number): Span => [
      Math.min(first[axis], second[axis]),
      Math.max(first[axis], second[axis]),
    ];
    emit('select', span(0), span(1));
  }
  drag.value = undefined;
}

function fileName(ending: string): string {
  return `${label
    .replace(/[^\p{L}\d]+/gu, '-')
    .replace(/-$/, '')
    .slice(0, 80)}.${ending}`;
}

function saveImage(): void {
  chart?.renderToCanvas({ pixelRatio: 3, backgroundColor: themeColor('surface') }).toBlob((blob) => {
    if (blob !== null) saveBlob(blob, fileName('png'));
  });
}

function saveData(): void {
  saveBlob(new Blob([BYTE_ORDER_MARK, ...table().map(csvLine)], { type: 'text/csv' }), fileName('csv'));
}
</script>

<template>
  <div class="chart">
    <div
      ref="host"
      class="host"
      role="img"
      :aria-label="label"
      @pointerdown="follow"
      @pointermove="follow"
      @pointerup="endDrag"
      @pointerleave="endDrag"
    />
    <div v-if="rectangle" class="rectangle" :style="rectangle" />
    <div class="saves small">
      <button type="button" class="quiet" :aria-label="`PNG of ${label}`" @click="saveImage">PNG</button>
      <button type="button" class="quiet" :aria-label="`CSV of ${label}`" @click="saveData">CSV</button>
    </div>
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  min-width: 0;
}

.host {
  position: absolute;
  inset: 0;
  overflow: hidden;
}

.rectangle {
  position: absolute;
  border: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 15%, transparent);
  pointer-events: none;
}

.saves {
  position: absolute;
  top: 0;
  right: 0;
  border-radius: 6px;
  background: var(--surface);
  opacity: 0;
}

.chart:is(:hover, :focus-within) .saves {
  opacity: 1;
}
</style>
