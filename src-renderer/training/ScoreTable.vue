<script setup lang="ts">
import { computed, ref } from 'vue';
import { overallMetrics } from '../../src-main/learn/evaluation/overall-metrics.ts';
import type { SplitScores } from '../../src-main/learn/evaluation/final-scores.ts';
import type { Metrics } from '../../src-main/learn/evaluation/metrics.ts';
import type { Target } from '../../src-main/learn/model/targets.ts';
import { showValue } from '../shared/format.ts';
import { metricsOf, rivalsIn } from './metrics.ts';

const {
  target,
  scores,
  spread = undefined,
} = defineProps<{
  target: Target;
  index: number;
  scores: SplitScores;
  spread?: readonly Metrics[];
}>();

const showsAll = ref(false);
const metrics = computed(() => metricsOf(target).slice(0, showsAll.value ? undefined : 3));
/** Errors in different units have no mean, so quantities are summed up only over a signal's horizon. */
const overall = computed((): Metrics =>
  target.kind === 'classification' || scores.lastValue ? overallMetrics(scores.model) : {},
);
const summary = computed(() => metricsOf(target)[target.kind === 'classification' ? 2 : 1]);
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>
          <button class="quiet small" @click="showsAll = !showsAll">
            {{ showsAll ? 'Fewer' : 'More' }} metrics
          </button>
        </th>
        <th class="number">This model</th>
        <th v-for="{ title, help } in rivalsIn(scores)" :key="title" class="number" :title="help">
          {{ title }}
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ key, title } in metrics" :key="key">
        <th scope="row">{{ title }}</th>
        <td class="number">
          <strong>{{ showValue(scores.model[index][key]) }}</strong>
          <template v-if="spread"> ± {{ showValue(spread[index][key]) }}</template>
        </td>
        <td v-for="rival in rivalsIn(scores)" :key="rival.title" class="number">
          {{ showValue(rival.metrics[index][key]) }}
        </td>
      </tr>
      <tr v-if="typeof overall[summary.key] === 'number' && scores.model.length > 1">
        <th scope="row">{{ summary.title }}, all {{ scores.model.length }} targets</th>
        <td class="number">
          <strong>{{ showValue(overall[summary.key]) }}</strong>
        </td>
        <td v-for="rival in rivalsIn(scores)" :key="rival.title" class="number">
          {{ showValue(overallMetrics(rival.metrics)[summary.key]) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  font-size: 13px;
}

th,
td {
  padding-inline: 5px;
}

th button {
  padding: 0;
}
</style>
