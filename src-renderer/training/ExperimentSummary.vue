<script setup lang="ts">
import { RouterLink } from 'vue-router';
import type { Target } from '../../src-main/learn/model/targets.ts';
import type { RunView } from '../../src-main/workbench/results.ts';
import { useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { validationSummary } from './metrics.ts';
import ScoreTable from './ScoreTable.vue';
import StatusBadge from './StatusBadge.vue';

const { run } = defineProps<{ run: RunView; target: Target | undefined; index: number }>();

const WORDS = {
  single: ['Run', 'Run'],
  folds: ['Cross-validation', 'Fold'],
  sweep: ['Sweep', 'Trial'],
  ensemble: ['Ensemble', 'Part'],
};

const workspace = useWorkspace();
const { data: experiment } = useAnswer(
  'GET /runs/:id/experiment',
  () => ({ id: run.id }),
  () =>
    workspace.runs
      .filter((other) => other.experiment === run.experiment)
      .map(({ status, epochs }) => [status, epochs]),
);
</script>

<template>
  <section v-if="experiment" class="card stack" aria-label="Experiment">
    <div class="row">
      <h2 class="grow">{{ WORDS[run.kind][0] }}</h2>
      <RouterLink :to="`/training/compare/${experiment.runs.map(({ id }) => id).join('-')}`"
        >Compare these runs</RouterLink
      >
    </div>
    <template v-if="experiment.folds && target">
      <p class="small muted">
        Test scores: the mean of {{ experiment.folds.folds }} folds, ± their standard deviation.
      </p>
      <ScoreTable :target :index :scores="experiment.folds" :spread="experiment.folds.spread" />
    </template>
    <table>
      <thead>
        <tr>
          <th>Run</th>
          <th>{{ WORDS[run.kind][1] }}</th>
          <th>State</th>
          <th class="number">Validation</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="other in experiment.runs" :key="other.id">
          <td>
            <RouterLink :to="`/training/runs/${other.id}`">Run {{ other.id }}</RouterLink>
          </td>
          <td>
            {{ other.variant }}
            <strong v-if="run.kind === 'sweep' && other.id === experiment.best">(best)</strong>
          </td>
          <td><StatusBadge :status="other.status" /></td>
          <td class="number">{{ validationSummary(other) }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>
