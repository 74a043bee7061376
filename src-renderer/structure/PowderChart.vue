<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, useTemplateRef } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import { powderPattern, WAVELENGTHS } from '../../src-main/chem/powder-pattern.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { SERIES_COLORS, themeColor, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { remembered } from '../shared/remembered.ts';
import { useAction } from '../shared/requests.ts';
import { loadMeasured, measured, useIndexedCell } from './use-powder.ts';

const { structure } = defineProps<{ structure: Structure }>();

/** Of 100. Weaker peaks would be less than a pixel high. */
const [WEAKEST_DRAWN, WEAKEST_NAMED] = [0.3, 15];

const anode = remembered<keyof typeof WAVELENGTHS>('anode', 'Cu');
const [cell, { error, attempt }, chooser] = [
  useIndexedCell(() => structure),
  useAction(),
  useTemplateRef('chooser'),
];
const widest = computed((): number => Math.min(170, Math.max(90, measured.value?.angles.at(-1) ?? 0)));
const pattern = computed(() => powderPattern(cell.value, WAVELENGTHS[anode.value], widest.value));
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
  yAxis: { ...valueAxis('intensity (%)', 34), min: 0, max: 100, interval: 50 },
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
    {
      type: 'line',
      silent: true,
      showSymbol: false,
      z: 1,
      lineStyle: { color: SERIES_COLORS[1], width: 1 },
      data: measured.value?.angles.map((angle, at) => [angle, measured.value?.intensities[at]]) ?? [],
    },
  ],
}));

async function overlay({ target }: Event): Promise<void> {
  const input = target as HTMLInputElement;
  const file = input.files?.item(0);
  if (file) await attempt(() => loadMeasured(file));
  input.value = '';
}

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
      <button
        v-if="measured"
        class="quiet clipped measured"
        title="Remove the measured pattern"
        @click="measured = undefined"
      >
        {{ measured.name }} ✕
      </button>
      <button v-else @click="chooser?.click()">Overlay a measurement…</button>
      <input ref="chooser" type="file" hidden aria-label="Measured pattern" @change="overlay" />
      <select v-model="anode" aria-label="Radiation">
        <option v-for="(wavelength, name) in WAVELENGTHS" :key="name" :value="name">
          {{ name }} Kα, {{ wavelength }} Å
        </option>
      </select>
    </div>
    <ProblemNote :text="error" />
    <p v-for="warning in measured?.warnings" :key="warning" class="notice">{{ warning }}</p>
    <ChartCanvas
      class="pattern"
      :option
      :table
      :label="`Powder pattern of ${peaks.length} peaks${measured ? ', with a measured one' : ''}`"
    />
    <p v-if="cell !== structure" class="muted">The indices are those of the conventional cell.</p>
  </div>
</template>

<style scoped>
.powder {
  padding: 8px 12px 2px;
  border-top: 1px solid var(--line);
}

.measured {
  max-width: 200px;
}

.pattern {
  height: 160px;
}
</style>
