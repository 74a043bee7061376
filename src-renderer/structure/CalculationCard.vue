<script setup lang="ts">
import { computed } from 'vue';
import { sum } from '../../src-main/base/statistics.ts';
import type { Method } from '../../src-main/chem/calculation.ts';
import type { CalculationView } from '../../src-main/workbench/calculation-view.ts';
import { showFixed, showValue } from '../shared/format.ts';

const {
  calculation,
  sites,
  title = 'Calculation',
} = defineProps<{ calculation: CalculationView; sites: number; title?: string }>();

const STRESS_PARTS = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];

type Row = [name: string, text: string | false | undefined];

function shown(rows: Row[]): [string, string][] {
  return rows.flatMap(([name, text]) => (text ? [[name, text]] : []));
}

function netMoment(moments: readonly number[]): number {
  if (moments.length === sites) return sum(moments);
  return Math.hypot(...[0, 1, 2].map((axis) => sum(moments.filter((_, cell) => cell % 3 === axis))));
}

function settingsOf({ code, functional, cutoff, kMesh, spinPolarized, hubbardU = {} }: Method): string {
  return [
    code,
    functional,
    ...Object.entries(hubbardU).map(([symbol, u]) => `U(${symbol}) ${showValue(u, 'eV')}`),
    cutoff !== undefined && `cutoff ${showValue(cutoff, 'eV')}`,
    kMesh && `${kMesh.join('×')} k-points`,
    spinPolarized === true && 'spin-polarised',
  ]
    .filter(Boolean)
    .join(' · ');
}

const results = computed(() => {
  const { energy, largestForce, pressure, magneticMoments, hasInitialMoments } = calculation;
  return shown([
    ['Energy', energy !== undefined && `${showFixed(energy, 4)} eV`],
    ['Energy per atom', energy !== undefined && `${showFixed(energy / sites, 4)} eV`],
    ['Largest force', largestForce !== undefined && `${showFixed(largestForce, 4)} eV/Å`],
    ['Pressure', pressure !== undefined && `${showFixed(pressure)} GPa`],
    [
      `Sum of the ${hasInitialMoments ? 'initial ' : ''}moments`,
      magneticMoments && `${showFixed(netMoment(magneticMoments), 2)} µB`,
    ],
  ]);
});
const details = computed(() =>
  shown([
    ['Free energy', calculation.freeEnergy !== undefined && `${showFixed(calculation.freeEnergy, 4)} eV`],
    ['Pseudopotentials', calculation.method?.pseudopotentials?.join(', ')],
    ['Title', calculation.title],
  ]),
);
</script>

<template>
  <section class="card stack calculation" aria-label="Calculation">
    <div class="row small compact">
      <h2 class="grow">{{ title }}</h2>
      <strong v-if="calculation.converged === false" class="problem mark">Not converged</strong>
      <slot />
    </div>
    <p v-if="calculation.method" class="small">{{ settingsOf(calculation.method) }}</p>
    <dl class="facts unbroken">
      <template v-for="[name, text] in results" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
    <details v-if="calculation.stress || details.length > 0" class="small">
      <summary>{{ calculation.stress ? 'Stress and details' : 'Details' }}</summary>
      <table v-if="calculation.stress">
        <caption class="muted">
          Stress in GPa, positive under tension
        </caption>
        <thead>
          <tr>
            <th v-for="part in STRESS_PARTS" :key="part" class="number">{{ part }}</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <td v-for="(part, place) in calculation.stress" :key="place" class="number">
              {{ showFixed(part, 2) }}
            </td>
          </tr>
        </tbody>
      </table>
      <dl v-if="details.length > 0" class="facts unbroken">
        <template v-for="[name, text] in details" :key="name">
          <dt>{{ name }}</dt>
          <dd>{{ text }}</dd>
        </template>
      </dl>
    </details>
  </section>
</template>

<style scoped>
.calculation {
  gap: 6px;
}

.mark {
  padding: 1px 8px;
}

caption {
  padding-top: 4px;
  text-align: left;
}

table :is(th, td) {
  padding: 2px 3px;
}
</style>
