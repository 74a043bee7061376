<script setup lang="ts">
import { ref } from 'vue';
import { RouterLink } from 'vue-router';
import type { ClusterStatus } from '../../src-main/workbench/clusters.ts';
import { api } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const workspace = useWorkspace();
const looks = ref(0);
const { data: statuses, error: loadError } = useAnswer(
  'GET /cluster',
  () => ({}),
  () => looks.value,
);
const { error, attempt } = useAction();

function describe({ tasks }: ClusterStatus): string {
  const states = Object.entries(tasks).map(([state, count]) => `${count} ${state}`);
  return states.join(', ') || 'No task is queued; resume it to fetch the results';
}

async function cancel({ run, screen }: ClusterStatus): Promise<void> {
  await api('POST /cluster/cancel', { run, screen });
  await workspace.refreshRuns();
  looks.value++;
}
</script>

<template>
  <section v-if="statuses?.length || loadError" class="card stack" aria-label="On the cluster">
    <div class="row">
      <h2 class="grow">On the cluster</h2>
      <button @click="looks++">Refresh</button>
    </div>
    <ProblemNote :text="error ?? loadError" />
    <div v-for="status in statuses" :key="status.folder" class="row">
      <RouterLink :to="status.run ? `/training/runs/${status.run}` : `/screening/${status.screen}`">{{
        status.title
      }}</RouterLink>
      <span class="grow muted">{{ describe(status) }}</span>
      <button @click="attempt(() => cancel(status))">Cancel its tasks</button>
    </div>
  </section>
</template>
