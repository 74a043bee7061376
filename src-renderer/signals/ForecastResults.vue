<script setup lang="ts">
import { computed, ref } from 'vue';
import type { RunScores } from '../../src-main/learn/evaluation/final-scores.ts';
import type { Target } from '../../src-main/learn/model/targets.ts';
import { download } from '../shared/api.ts';
import { showHeading } from '../shared/format.ts';
import LinePlot from '../shared/LinePlot.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import { rivalsIn } from '../training/metrics.ts';
import ScoreTable from '../training/ScoreTable.vue';
import ForecastOnAtoms from './ForecastOnAtoms.vue';

const { run, index, scores } = defineProps<{
  run: number;
  target: Target;
  index: number;
  scores: RunScores;
}>();

const node = ref(0);
const { error: saveError, attempt } = useAction();
const { data: view, error } = useAnswer('GET /runs/:id/forecast', () => ({ id: run }));
const { data: along } = useAnswer('GET /runs/:id/comparison', () => ({
  id: run,
  target: index,
  node: node.value,
}));
const byHorizon = computed(() =>
  [{ title: 'This model', metrics: scores.test.model }, ...rivalsIn(scores.test)].map(
    ({ title, metrics }) => ({ name: title, values: metrics.map(({ rmse }) => rmse) }),
  ),
);
</script>

<template>
  <ProblemNote :text="error ?? saveError" />
  <section class="card stack" aria-label="Scores">
    <div class="row">
      <h2 class="grow">Scores on the test set{{ view?.fills ? ', of the hidden values' : '' }}</h2>
      <button
        v-if="view"
        @click="attempt(() => download(`run-${run}.csv`, 'GET /runs/:id/final', { id: run }))"
      >
        {{ view.fills ? 'Save the filled signal' : 'Save the forecast past the end' }}
      </button>
    </div>
    <ScoreTable :target :index :scores="scores.test" />
    <LinePlot
      v-if="view && view.aheads.length > 1"
      label="Error by horizon"
      :titles="['steps ahead', showHeading('RMSE', view.unit)]"
      :xs="view.aheads"
      :lines="byHorizon"
    />
  </section>
  <section v-if="view" class="card stack" aria-label="Forecast">
    <div class="row">
      <h2 class="grow">{{ view.fills ? 'Filled values' : 'Forecast' }} against the truth</h2>
      <select v-model="node" aria-label="Node">
        <option v-for="(name, place) in view.names" :key="place" :value="place">{{ name }}</option>
      </select>
    </div>
    <LinePlot
      v-if="along"
      :label="`Forecast of ${view.names[node]}`"
      :titles="['step', showHeading(target.name, view.unit)]"
      :first="view.firstStep + 1"
      :lines="[
        { name: 'true', values: along.actual },
        { name: 'predicted', values: along.predicted, isScattered: view.fills },
      ]"
    />
  </section>
  <ForecastOnAtoms
    v-if="view?.atoms && !view.fills"
    :run
    :index
    :view
    :atoms="view.atoms"
    :name="target.name"
  />
</template>
