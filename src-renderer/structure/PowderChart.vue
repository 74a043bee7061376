<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { powderPattern, WAVELENGTHS } from '../../src-main/chem/powder-pattern.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { SERIES_COLORS, themeColor, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { remembered } from '../shared/remembered.ts';

const { structure } = defineProps<{ structure: Structure }>();

/** Of 100. Weaker peaks would be less than a pixel high. */
const [WEAKEST_DRAWN, WEAKEST_NAMED] = [0.3, 15];

const anode = remembered<keyof typeof WAVELENGTHS>('anode', 'Cu');
const pattern = computed(() => powderPattern(structure, WAVELENGTHS[anode.value]));
const peaks = computed(
  () => pattern.value?.peaks.filter(({ intensity }) => intensity >= WEAKEST_DRAWN) ?? [],
);

const option = computed((): EChartsOption => ({
  grid: { left: 50, right: 14, top: 18, bottom: 38 },
  xAxis: {
    ...valueAxis('2θ (°)', 22),
    min: 0,
    max: Math.ceil(pattern.value?.largestAngle ?? 90),
    splitLine: { show: false },
  },
  yAxis: { ...valueAxis('intensity (%)', 34), max: 100, interval: 50 },
  tooltip: {
    formatter: (point) => {
      const { angle, spacing, intensity, hkl } = peaks.value[[point].flat()[0].dataIndex];
      return `(${hkl.join(' ')}) at ${angle.toFixed(2)}°\nd = ${spacing.toFixed(4)} Å\nintensity ${intensity.toFixed(1)}%`;
    },
  },
  series: [
    {
      type: 'bar',
      barWidth: 2,
      itemStyle: { color: SERIES_COLORS[0] },
      data: peaks.value.map(({ angle, intensity, hkl }) => ({
        value: [angle, intensity],
        label: {
          show: intensity >= WEAKEST_NAMED,
          position: 'top',
          distance: 2,
          formatter: hkl.join(' '),
          fontSize: 10,
          color: themeColor('muted'),
        },
      })),
      labelLayout: { hideOverlap: true },
    },
  ],
}));

function table(): CsvCell[][] {
  return [
    ['2θ (°)', 'd (Å)', 'intensity', 'h', 'k', 'l'],
    ...(pattern.value?.peaks ?? []).map(({ angle, spacing, intensity, hkl }) => [
      angle,
      spacing,
      intensity,
      ...hkl,
    ]),
  ];
}
</script>

<template>
  <div class="powder small">
    <div class="row compact">
      <h2 class="grow">Powder pattern</h2>
      <span v-if="(pattern?.largestAngle ?? 90) < 89" class="muted"
        >The cell is large, so the range is cut short.</span
      >
      <select v-model="anode" aria-label="Radiation">
        <option v-for="(wavelength, name) in WAVELENGTHS" :key="name" :value="name">
          {{ name }} Kα, {{ wavelength }} Å
        </option>
      </select>
    </div>
    <ChartCanvas class="pattern" :option :table :label="`Powder pattern of ${peaks.length} peaks`" />
  </div>
</template>

<style scoped>
.powder {
  padding: 8px 12px 2px;
  border-top: 1px solid var(--line);
}

.pattern {
  height: 160px;
}
</style>
