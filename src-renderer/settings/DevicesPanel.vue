<script setup lang="ts">
import { computed, ref } from 'vue';
import { api } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import { isActive, useWorkspace } from '../shared/workspace.ts';

const workspace = useWorkspace();
const removals = ref(0);
const additions = computed(() => workspace.jobs.filter(({ kind }) => kind === 'add-cuda'));
const adding = computed(() => additions.value.find(isActive));
const { data: report, error } = useAnswer(
  'GET /devices',
  () => ({}),
  () => [removals.value, additions.value.filter(({ status }) => status === 'done').length],
);
const { isBusy, error: refusal, attempt } = useAction();

async function remove(): Promise<void> {
  await api('DELETE /devices/cuda');
  removals.value++;
}
</script>

<template>
  <section class="card stack" aria-label="Devices">
    <div class="row">
      <h2 class="grow">Devices</h2>
      <button
        v-if="report?.cuda === 'add' && !adding"
        :disabled="isBusy"
        title="Downloads TensorFlow’s library from Google"
        @click="attempt(() => api('POST /devices/cuda'))"
      >
        Add CUDA support
      </button>
      <button v-if="report?.cuda === 'remove'" class="quiet" :disabled="isBusy" @click="attempt(remove)">
        Remove CUDA support
      </button>
    </div>
    <JobProgress v-if="adding" :job="adding" />
    <ProblemNote :text="refusal ?? error" />
    <p v-if="!report && !error" class="muted" role="status">Testing each device…</p>
    <table v-if="report">
      <thead>
        <tr>
          <th>Device</th>
          <th>State</th>
          <th>What was found</th>
          <th class="number">Self-test (structures/s)</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ device, usable, detail, rate } in report.devices" :key="device">
          <td>{{ device }}</td>
          <td :class="usable ? 'good' : 'muted'">
            {{ device === report.auto ? 'Chosen by auto' : usable ? 'Usable' : 'Unusable' }}
          </td>
          <td>{{ detail }}</td>
          <td class="number">{{ rate?.toFixed(0) ?? '–' }}</td>
        </tr>
      </tbody>
    </table>
    <p class="small muted">
      A run takes the fastest device that passes the self-test, and never a GPU that the CPU imitates. To
      choose another, open Device in the training form.
    </p>
  </section>
</template>

<style scoped>
.good {
  white-space: nowrap;
}
</style>
