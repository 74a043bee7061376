<script setup lang="ts">
import { computed } from 'vue';
import { mean } from '../../src-main/base/statistics.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import type { TargetPrediction } from '../../src-main/learn/model/predictor.ts';
import type { EntryView } from '../../src-main/workbench/browsing.ts';
import type { EntryPrediction } from '../../src-main/workbench/predicting.ts';
import { showName, showSigned, showValue } from '../shared/format.ts';

const { entry, target } = defineProps<{
  entry: EntryView;
  prediction: EntryPrediction;
  target: TargetPrediction;
  /** The model's mean absolute error on its test set. */
  testError: number | null | undefined;
}>();

const SPLIT_WORDS = {
  train: 'The model trained on it.',
  val: 'It is in the validation set.',
  test: 'It is in the test set.',
};

const label = computed(() => entry.labels.find(([name]) => name === target.name)?.[1]);
const bySpecies = computed(() =>
  [...Map.groupBy(target.influence, (_, site) => entry.structure.speciesOfSite[site])].map(
    ([index, influences]) => ({
      name: speciesName(entry.structure.species[index]),
      sites: influences.length,
      influence: mean(influences),
    }),
  ),
);
</script>

<template>
  <div>
    <p class="muted">{{ showName(target.name) }}</p>
    <p>
      <output class="value" aria-label="Predicted value">{{ showValue(target.value) }}</output>
      {{ target.unit }}
      <span v-if="target.probabilities" class="muted"
        >probability {{ target.probabilities[target.value].toFixed(2) }}</span
      >
    </p>
    <p class="small muted">
      <template v-if="label !== undefined">Its label is {{ showValue(label, target.unit) }}. </template>
      <template v-if="prediction.split">{{ SPLIT_WORDS[prediction.split] }} </template>
      <template v-if="typeof testError === 'number'">
        The model’s test MAE is {{ showValue(testError, target.unit) }}.</template
      >
    </p>
  </div>
  <p v-for="warning in prediction.warnings" :key="warning" class="problem">{{ warning }}</p>
  <p v-if="prediction.dataNote" class="notice">{{ prediction.dataNote }}</p>
  <table class="small">
    <thead>
      <tr>
        <th>Element</th>
        <th class="number">Sites</th>
        <th class="number">Mean influence{{ target.unit ? ` (${target.unit})` : '' }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, sites, influence } in bySpecies" :key="name">
        <td>{{ name }}</td>
        <td class="number">{{ sites }}</td>
        <td class="number">{{ showSigned(influence) }}</td>
      </tr>
    </tbody>
  </table>
  <p class="small muted">
    {{
      prediction.additive
        ? 'An atom’s influence is its own contribution less the mean of all atoms.'
        : 'An atom’s influence is how the prediction would move if that atom counted for more.'
    }}
    It describes the model, and is not a measurable energy.
  </p>
</template>

<style scoped>
.value {
  font-size: 28px;
  font-weight: 650;
  font-variant-numeric: tabular-nums;
}
</style>
