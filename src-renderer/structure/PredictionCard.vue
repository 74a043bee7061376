<script setup lang="ts">
import type { LabelValue } from '../../src-main/formats/records.ts';
import type { ExplainedPrediction } from '../../src-main/workbench/predicting.ts';
import type { ModelName } from '../shared/api.ts';
import ModelSelect from '../shared/ModelSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import PredictionValues from './PredictionValues.vue';

/** See PredictionValues for most of these. */
defineProps<{
  prediction: ExplainedPrediction | undefined;
  error: string | undefined;
  before: ExplainedPrediction | undefined;
  labels: readonly (readonly [string, LabelValue])[];
  isUnrelaxed: boolean;
  hasVerdict: boolean;
}>();
const model = defineModel<ModelName>('model', { required: true });
</script>

<template>
  <section class="card stack" aria-label="Prediction">
    <div class="row small compact">
      <h2>Quick estimate</h2>
      <ModelSelect v-model="model" class="grow" />
    </div>
    <ProblemNote :text="error && `No prediction: ${error}`" />
    <template v-if="prediction">
      <PredictionValues :prediction :before :labels :has-verdict />
      <p v-for="warning in prediction.warnings" :key="warning" class="problem">{{ warning }}</p>
      <p v-if="isUnrelaxed" class="notice">This estimate is of the edited structure before it is relaxed.</p>
      <p v-for="warning in prediction.hullWarnings" :key="warning" class="notice">{{ warning }}</p>
      <p v-if="prediction.dataNote" class="small muted">{{ prediction.dataNote }}</p>
    </template>
    <p v-else-if="!error" class="muted" role="status">Predicting…</p>
  </section>
</template>
