<script setup lang="ts">
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import type { SplitScores } from '../../src-main/learn/evaluation/final-scores.ts';
import type { Split } from '../../src-main/learn/evaluation/splits.ts';
import type { Target } from '../../src-main/learn/model/targets.ts';
import { api } from '../shared/api.ts';
import { useLoaded } from '../shared/requests.ts';
import ConfusionMatrix from './ConfusionMatrix.vue';
import ParityPlot from './ParityPlot.vue';
import ScoreTable from './ScoreTable.vue';

const { run, index, scores } = defineProps<{
  run: number;
  target: Target;
  index: number;
  scores: Record<Split, SplitScores>;
}>();

/** The worst come first, so a larger set loses only points on the diagonal. */
const MOST_POINTS = 50_000;

const router = useRouter();
const split = ref<Split>(scores.test.model[index].count === 0 ? 'val' : 'test');
const { data: points } = useLoaded(
  () => [index, split.value],
  () => api.predictions(run, index, split.value, MOST_POINTS),
);
</script>

<template>
  <section class="card stack" aria-label="Scores">
    <div class="row">
      <h2>Scores on the</h2>
      <select v-model="split" aria-label="Split">
        <option value="test">test set</option>
        <option value="val">validation set</option>
        <option value="train">training set</option>
      </select>
      <span class="muted small"
        >{{ counted(scores[split].model[index].count ?? 0, 'structure') }}, by the best epoch</span
      >
    </div>
    <div class="columns">
      <div><ScoreTable :target :index :scores="scores[split]" /></div>
      <ConfusionMatrix
        v-if="target.kind === 'classification'"
        :points="points ?? []"
        :classes="target.classes"
      />
      <ParityPlot
        v-else
        :points="points ?? []"
        :unit="target.unit"
        @open="router.push(`/structures/${$event}?run=${run}`)"
      />
    </div>
  </section>
</template>
