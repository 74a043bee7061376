<script setup lang="ts">
import { computed, ref } from 'vue';
import type { SplitScores } from '../../src-main/learn/evaluation/final-scores.ts';
import type { Metrics } from '../../src-main/learn/evaluation/metrics.ts';
import type { Target } from '../../src-main/learn/model/targets.ts';
import { showValue } from '../shared/format.ts';
import { metricsOf } from './metrics.ts';

const { target, spread = undefined } = defineProps<{
  target: Target;
  index: number;
  scores: SplitScores;
  spread?: readonly Metrics[];
}>();

const showsAll = ref(false);
const metrics = computed(() => metricsOf(target).slice(0, showsAll.value ? undefined : 3));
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
        <th class="number" title="A least-squares fit to the elements’ fractions">Composition only</th>
        <th class="number" title="Always predicts the training set’s mean">The mean</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ key, title } in metrics" :key="key">
        <th scope="row">{{ title }}</th>
        <td class="number">
          <strong>{{ showValue(scores.model[index][key]) }}</strong>
          <template v-if="spread"> ± {{ showValue(spread[index][key]) }}</template>
        </td>
        <td class="number">{{ showValue(scores.composition[index][key]) }}</td>
        <td class="number">{{ showValue(scores.mean[index][key]) }}</td>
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
