<script setup lang="ts">
import { computed } from 'vue';
import { roleOfLabel } from '../../src-main/stability/label-roles.ts';
import type { LabelValue } from '../../src-main/formats/records.ts';
import type { ExplainedTarget } from '../../src-main/learn/model/predictor.ts';
import { decimalsOf, formatChance } from '../../src-main/stability/measure.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showEstimate, showInterval, showName, showSigned, showValue } from '../shared/format.ts';

const {
  prediction,
  before = undefined,
  labels = [],
  hasVerdict,
} = defineProps<{
  prediction: ExplainedPrediction;
  /** Of the structure before it was edited. */
  before?: ExplainedPrediction;
  labels?: readonly (readonly [string, LabelValue])[];
  /** One stands beside it, with a better formation energy. */
  hasVerdict?: boolean;
}>();

/** The bundled model's own guesses at the hull do not follow from its energy, and are poor. */
const stability = computed((): ExplainedPrediction['stability'] =>
  prediction.isBundled && !prediction.stability.decomposition ? {} : prediction.stability,
);
const targets = computed(() =>
  prediction.targets.filter(({ name, probabilities }) => {
    const role = roleOfLabel(name);
    if (probabilities && name === 'stable')
      return prediction.stability.probability === undefined && !prediction.stability.decomposition;
    if (role === 'hull') return !prediction.isBundled && !prediction.stability.decomposition;
    return !(role === 'formation' && prediction.isBundled && hasVerdict);
  }),
);

function isPbeGap({ name }: ExplainedTarget): boolean {
  return prediction.isBundled && roleOfLabel(name) === 'gap';
}

function remarksOn(target: ExplainedTarget): string {
  const { name, value, unit, interval, probabilities, sites } = target;
  const [label, earlier] = [
    labels.find(([own]) => own === name)?.[1],
    before?.targets.find((other) => other.name === name)?.value,
  ];
  return [
    interval && `90%: ${showInterval({ value: Number(value), interval })}`,
    probabilities && `probability ${formatChance(probabilities[value])}`,
    sites && 'mean over the atoms',
    label !== undefined && `label ${showValue(label)}`,
    typeof earlier === 'number' &&
      typeof value === 'number' &&
      `change ${showSigned(value - earlier, interval && decimalsOf({ value, interval }))} ${unit ?? ''}`,
    isPbeGap(target) && 'measured gaps are often twice as wide',
  ]
    .filter(Boolean)
    .join(' · ');
}
</script>

<template>
  <p v-if="stability.unknown" class="notice">Its stability is unknown. {{ stability.unknown }}</p>
  <div v-if="stability.probability !== undefined" class="value">
    <span>chance of being stable</span>
    <output aria-label="Estimated chance of being stable">{{ formatChance(stability.probability) }}</output>
    <span v-if="before?.stability.probability !== undefined" class="small muted whole"
      >was {{ formatChance(before.stability.probability) }}</span
    >
  </div>
  <div v-if="stability.decomposition && stability.hullDistance && !stability.unknown" class="value">
    <span>distance to the known hull</span>
    <span
      ><output aria-label="Estimated distance to the hull">{{ showEstimate(stability.hullDistance) }}</output>
      eV/atom</span
    >
    <span class="small muted whole">
      <template v-if="stability.hullDistance.interval"
        >90%: {{ showInterval(stability.hullDistance) }} ·
      </template>
      {{ stability.hullDistance.value > 0 ? 'above' : 'below' }}
      <template v-for="({ formula, fraction }, index) in stability.decomposition" :key="formula">
        {{ index > 0 ? ' + ' : '' }}{{ fraction.toFixed(2) }} <ChemicalFormula :formula />
      </template>
    </span>
  </div>
  <div v-for="target in targets" :key="target.name" class="value">
    <span>{{ showName(target.name) }}{{ isPbeGap(target) ? ' (PBE)' : '' }}</span>
    <span
      ><output :aria-label="`Predicted ${showName(target.name)}`">{{
        typeof target.value === 'number'
          ? showEstimate({ value: target.value, interval: target.interval })
          : target.value
      }}</output>
      {{ target.unit }}</span
    >
    <span class="small muted whole">{{ remarksOn(target) }}</span>
  </div>
</template>

<style scoped>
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
</style>
