<script setup lang="ts">
import { computed, ref } from 'vue';
import type { TrajectoryView } from '../../src-main/workbench/trajectories.ts';
import { api } from '../shared/api.ts';
import { showPotential, showValue } from '../shared/format.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import { isActive, stopJob, useWorkspace } from '../shared/workspace.ts';
import { ENSEMBLE_TITLES } from './ensembles.ts';

const { entry, run } = defineProps<{ entry: number; run: NonNullable<TrajectoryView['dynamics']> }>();

const [workspace, { error, attempt }, more] = [useWorkspace(), useAction(), ref(run.planned)];
const job = computed(() => workspace.jobs.findLast((other) => other.entry === entry));
const isFinished = computed((): boolean => run.picoseconds >= run.planned);

function goOn(): Promise<unknown> {
  return api('POST /entries/:id/dynamics', {
    id: entry,
    picoseconds: isFinished.value ? more.value : undefined,
  });
}
</script>

<template>
  <section class="card stack small compact" aria-label="Dynamics">
    <p>
      This run has {{ showValue(run.picoseconds) }} of {{ showValue(run.planned, 'ps') }} at
      {{ ENSEMBLE_TITLES[run.ensemble] }} ({{ showValue(run.temperature, 'K')
      }}{{ run.ensemble === 'npt' ? `, ${showValue(run.pressure, 'GPa')}` : '' }}), with
      {{ showPotential(run.potential) }}.
    </p>
    <template v-if="job && isActive(job)">
      <JobProgress :job />
      <div><button @click="attempt(() => stopJob(job!.id, 'pause'))">Pause and watch</button></div>
    </template>
    <form v-else class="row" @submit.prevent="attempt(goOn)">
      <button :class="{ primary: !isFinished }">{{ isFinished ? 'Run longer' : 'Resume' }}</button>
      <label v-if="isFinished" class="check"
        >by <input v-model="more" class="narrow" type="number" step="any" min="0.001" required /> ps</label
      >
    </form>
    <ProblemNote :text="error ?? job?.error ?? undefined" />
  </section>
</template>
