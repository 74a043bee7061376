<script setup lang="ts">
import { computed } from 'vue';
import type { LabelValue } from '../../src-main/formats/records.ts';
import type { ExplainedTarget } from '../../src-main/learn/model/predictor.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showChance, showFixed, showInterval, showName, showSigned, showValue } from '../shared/format.ts';

const {
  prediction,
  before = undefined,
  labels = [],
} = defineProps<{
  prediction: ExplainedPrediction;
  /** Of the structure before it was edited. */
  before?: ExplainedPrediction;
  labels?: readonly (readonly [string, LabelValue])[];
}>();

/** A class called "stable" is what the headline already shows. */
const targets = computed(() =>
  prediction.targets.filter(
    ({ name, probabilities }) =>
      !(probabilities && name === 'stable' && prediction.stability.probability !== undefined),
  ),
);

function remarksOn({ name, value, unit, interval, probabilities, sites }: ExplainedTarget): string {
  const [label, earlier] = [
    labels.find(([own]) => own === name)?.[1],
    before?.targets.find((other) => other.name === name)?.value,
  ];
  return [
    interval && `90%: ${showInterval(interval)}`,
    probabilities && `probability ${showChance(probabilities[value])}`,
    sites && 'mean over the atoms',
    label !== undefined && `label ${showValue(label)}`,
    typeof earlier === 'number' &&
      typeof value === 'number' &&
      `change ${showSigned(value - earlier)} ${unit ?? ''}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
</script>

<template>
  <div v-if="prediction.stability.probability !== undefined" class="field">
    <p class="row">
      <span class="grow">Chance of being stable</span>
      <span v-if="before" class="small muted">was {{ showChance(before.stability.probability) }}</span>
      <output class="chance" aria-label="Chance of being stable">{{
        showChance(prediction.stability.probability)
      }}</output>
    </p>
    <progress :value="prediction.stability.probability" aria-hidden="true" />
  </div>
  <div v-if="prediction.stability.decomposition && prediction.stability.hullDistance" class="value">
    <span>distance to the known hull</span>
    <span
      ><output aria-label="Distance to the hull">{{
        showFixed(prediction.stability.hullDistance.value)
      }}</output>
      eV/atom</span
    >
    <span class="small muted remarks">
      <template v-if="prediction.stability.hullDistance.interval"
        >90%: {{ showInterval(prediction.stability.hullDistance.interval) }} ·
      </template>
      {{ prediction.stability.hullDistance.value > 0 ? 'above' : 'below' }}
      <template v-for="({ formula, fraction }, index) in prediction.stability.decomposition" :key="formula">
        {{ index > 0 ? ' + ' : '' }}{{ fraction.toFixed(2) }} <ChemicalFormula :formula />
      </template>
    </span>
  </div>
  <div v-for="target in targets" :key="target.name" class="value">
    <span>{{ showName(target.name) }}</span>
    <span
      ><output :aria-label="`Predicted ${showName(target.name)}`">{{ showValue(target.value) }}</output>
      {{ target.unit }}</span
    >
    <span class="small muted remarks">{{ remarksOn(target) }}</span>
  </div>
</template>

<style scoped>
.chance {
  font-size: 24px;
}

output {
  font-size: 16px;
  font-weight: 650;
  font-variant-numeric: tabular-nums;
}

.value {
  display: grid;
  grid-template-columns: 1fr auto;
  align-items: baseline;
  column-gap: 8px;
  font-size: 13px;
}

.remarks {
  grid-column: 1 / -1;
}
</style>
