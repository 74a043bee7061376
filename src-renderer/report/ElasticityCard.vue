<script setup lang="ts">
import { volumeFigure } from '../../src-main/report/figures.ts';
import {
  type Attempt,
  elasticFacts,
  fitSummary,
  gigapascals,
} from '../../src-main/report/stability-report.ts';
import type { Elasticity } from '../../src-main/simulate/elasticity.ts';
import type { EquationOfState } from '../../src-main/simulate/equation-of-state.ts';
import FigurePlot from './FigurePlot.vue';

defineProps<{ elasticity: Elasticity; fit: Attempt<EquationOfState> | undefined }>();

const PARTS = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];
</script>

<template>
  <section class="card stack" aria-label="Elasticity">
    <dl class="facts">
      <template v-for="[name, value] in elasticFacts(elasticity)" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </dl>
    <table class="small" aria-label="Elastic tensor">
      <thead>
        <tr>
          <th>GPa</th>
          <th v-for="part in PARTS" :key="part" class="number">{{ part }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, place) in elasticity.tensor" :key="place">
          <th scope="row">{{ PARTS[place] }}</th>
          <td v-for="(entry, column) in row" :key="column" class="number">{{ gigapascals(entry) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="small muted">
      The axes are those of the standard cell. The moduli are Hill’s averages, for a polycrystal.
    </p>
  </section>
  <section v-if="fit" class="card stack" aria-label="Equation of state">
    <p v-if="'reason' in fit" class="notice">There is no equation of state, because {{ fit.reason }}.</p>
    <template v-else>
      <FigurePlot :figure="volumeFigure(fit)" />
      <p class="small muted">{{ fitSummary(fit) }}</p>
    </template>
  </section>
</template>
