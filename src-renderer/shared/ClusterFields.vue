<script setup lang="ts">
import { reactive, ref, watchEffect } from 'vue';
import type { ClusterRequest } from '../../src-main/store/clusters.ts';

/** Undefined for this machine. */
const cluster = defineModel<ClusterRequest | undefined>({ default: undefined });

const FIELDS = [
  { name: 'partition', title: 'Partition', hint: 'The cluster’s default' },
  { name: 'account', title: 'Account', hint: 'Your default' },
  { name: 'time', title: 'Time for each task', hint: 'hours:minutes:seconds' },
  { name: 'gpus', title: 'GPUs for each task', hint: '0', type: 'number' },
  { name: 'cpus', title: 'Cores for each task', hint: '2', type: 'number' },
  { name: 'folder', title: 'A folder that the nodes see', hint: 'cluster/ in the workspace' },
];

const isOn = ref(false);
const values = reactive<Record<string, string | number>>({});
watchEffect(() => {
  const given = Object.entries(values).filter(([, value]) => value !== '');
  cluster.value = isOn.value ? Object.fromEntries(given) : undefined;
});
</script>

<template>
  <details>
    <summary>Cluster</summary>
    <div class="fields">
      <label class="check whole"><input v-model="isOn" type="checkbox" />Send to Slurm as a job array</label>
      <label v-for="{ name, title, hint, type } in isOn ? FIELDS : []" :key="name" class="field">
        {{ title }} <input v-model="values[name]" :type :placeholder="hint" />
      </label>
      <span class="small muted whole">Latticework must run where sbatch works, such as on a login node.</span>
    </div>
  </details>
</template>
