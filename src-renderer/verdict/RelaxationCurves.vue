<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { StepView } from '../../src-main/api/relax-routes.ts';
import { themeColor, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { showValue } from '../shared/format.ts';

/** `marked` is the step that the viewer shows. */
const { steps, marked, sites } = defineProps<{ steps: readonly StepView[]; marked: number; sites: number }>();

/** eV/Å. Symmetry can leave no force at all, which a logarithm cannot show. */
const LEAST_FORCE = 1e-4;

const curves = computed(() =>
  [
    {
      title: 'Energy change (meV/atom)',
      of: ({ energy }: StepView) => (1000 * (energy - steps[0].energy)) / sites,
    },
    {
      title: 'Largest force (eV/Å)',
      of: ({ force }: StepView) => Math.max(LEAST_FORCE, force),
      isLogarithmic: true,
    },
  ].map(({ title, of, isLogarithmic }) => {
    const points = steps.map((step) => [step.step, of(step)]);
    const option: EChartsOption = {
      grid: { left: 48, right: 12, top: 8, bottom: 20 },
      tooltip: { trigger: 'axis', valueFormatter: (value) => showValue(Number(value)) },
      xAxis: { ...valueAxis('', 0), min: 0, max: Math.max(1, steps[steps.length - 1].step), minInterval: 1 },
      yAxis: {
        ...valueAxis('', 0),
        splitNumber: 2,
        type: isLogarithmic === true ? 'log' : 'value',
      } as EChartsOption['yAxis'],
      series: [
        { type: 'line', data: points, showSymbol: false, lineStyle: { width: 1.5 } },
        {
          type: 'scatter',
          data: points.filter(([step]) => step === marked),
          color: themeColor('text'),
          symbolSize: 8,
          tooltip: { show: false },
        },
      ],
    };
    return { title, option, table: () => [['Step', title], ...points] };
  }),
);
</script>

<template>
  <div class="row">
    <div v-for="{ title, option, table } in curves" :key="title" class="grow">
      <span class="muted">{{ title }}, by step</span>
      <ChartCanvas class="curve" :option :table :label="`${title} by step`" />
    </div>
  </div>
</template>

<style scoped>
.curve {
  height: 84px;
}
</style>
