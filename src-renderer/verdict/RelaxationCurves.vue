<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import { extent } from '../../src-main/base/statistics.ts';
import { valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showValue } from '../shared/format.ts';

/** In eV and eV/Å; null where it is not known. */
export interface CurveStep {
  readonly step: number;
  readonly energy: number | null;
  readonly force: number | null;
  readonly isUnconverged?: boolean;
}

const { steps, marked, sites, isDynamics } = defineProps<{
  steps: readonly CurveStep[];
  /** The step that the viewer shows. */
  marked: number;
  sites: number;
  /** The forces do not fall by decades, so their axis is linear. */
  isDynamics?: boolean;
}>();
const emit = defineEmits<{ seek: [step: number] }>();

/** eV/Å. Symmetry can leave no force at all, which a logarithm cannot show. */
const LEAST_FORCE = 1e-4;

/** Pixels. The cursor is laid over the plot by these, so that moving it draws no curve again. */
const GRID = { left: 56, right: 12, top: 8, bottom: 20, outerBoundsMode: 'none' } as const;

const UNCONVERGED_COLOR = '#e5484d';

/** Whole decades, and so few marks that their labels fit. */
function logarithmicAxis(points: readonly number[][]): object {
  const [least, most] = extent(points.map(([, value]) => Math.log10(value)).filter(Number.isFinite));
  const low = Math.floor(least);
  const decades = Math.max(1, Math.ceil(most) - low);
  const interval = Math.ceil(decades / 3);
  return {
    type: 'log',
    interval,
    min: 10 ** low,
    max: 10 ** (low + interval * Math.ceil(decades / interval)),
  };
}

const first = computed((): number => steps[0].step);
const span = computed((): number => Math.max(1, steps[steps.length - 1].step - first.value));
const current = computed(() => steps.find(({ step }) => step === marked));
const curves = computed(() => {
  const start = steps.find(({ energy }) => energy !== null)?.energy ?? 0;
  return [
    {
      name: 'Energy change',
      unit: 'meV/atom',
      valueAt: ({ energy }: CurveStep) => (energy === null ? null : (1000 * (energy - start)) / sites),
      least: -Infinity,
    },
    {
      name: 'Largest force',
      unit: 'eV/Å',
      valueAt: ({ force }: CurveStep) => force,
      least: isDynamics ? 0 : LEAST_FORCE,
    },
  ]
    .filter(({ valueAt }) => steps.some((step) => valueAt(step) !== null))
    .map(({ name, unit, valueAt, least }) => {
      const pointOf = (step: CurveStep): number[] => [step.step, Math.max(least, valueAt(step) ?? NaN)];
      const points = steps.map(pointOf);
      const option: EChartsOption = {
        grid: GRID,
        tooltip: { trigger: 'axis', valueFormatter: (value) => showValue(Number(value)) },
        xAxis: { ...valueAxis('', 0), min: first.value, max: first.value + span.value, minInterval: 1 },
        yAxis: {
          ...valueAxis('', 0),
          splitNumber: 2,
          ...(least > 0 && logarithmicAxis(points)),
        } as EChartsOption['yAxis'],
        series: [
          {
            type: 'line',
            data: points,
            sampling: 'minmax',
            showSymbol: false,
            lineStyle: { width: 1.5 },
          },
          {
            type: 'scatter',
            data: steps.filter(({ isUnconverged }) => isUnconverged).map(pointOf),
            color: UNCONVERGED_COLOR,
            symbol: 'diamond',
            symbolSize: 9,
            z: 5,
            tooltip: { show: false },
          },
        ],
      };
      const title = `${name} (${unit})`;
      const table = (): (string | number | null)[][] => [
        ['Step', title],
        ...steps.map((step) => [step.step, valueAt(step)]),
      ];
      return { name, unit, title, valueAt, option, table };
    });
});
const cursor = computed(() => ({
  top: `${GRID.top}px`,
  bottom: `${GRID.bottom}px`,
  left: `calc(${GRID.left}px + (100% - ${GRID.left + GRID.right}px) * ${(marked - first.value) / span.value})`,
}));

function seek({ type, button, target, currentTarget, pointerId, clientX }: PointerEvent): void {
  const plot = currentTarget as HTMLElement;
  if (type === 'pointerdown' && button === 0 && !(target instanceof HTMLButtonElement))
    plot.setPointerCapture(pointerId);
  if (!plot.hasPointerCapture(pointerId)) return;
  const { left, width } = plot.getBoundingClientRect();
  const share = (clientX - left - GRID.left) / (width - GRID.left - GRID.right);
  emit('seek', first.value + Math.round(span.value * Math.min(1, Math.max(0, share))));
}
</script>

<template>
  <div class="row">
    <div v-for="{ name, unit, title, valueAt, option, table } in curves" :key="title" class="grow">
      <span class="muted">{{ name }}: </span>
      <span class="value">{{
        current && valueAt(current) !== null ? showValue(valueAt(current), unit) : `– ${unit}`
      }}</span>
      <div class="plot" @pointerdown="seek" @pointermove="seek">
        <ChartCanvas class="curve" :option :table :label="`${title} by step`" />
        <div class="cursor" :style="cursor" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.plot {
  position: relative;
  touch-action: none;
  user-select: none;
}

.plot :deep(canvas) {
  cursor: ew-resize;
}

.curve {
  height: 84px;
}

.value {
  font-variant-numeric: tabular-nums;
}

.cursor {
  position: absolute;
  width: 2px;
  margin-left: -1px;
  background: var(--text);
  pointer-events: none;
}
</style>
