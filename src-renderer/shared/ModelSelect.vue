<script setup lang="ts">
import type { RunView } from '../../src-main/workbench/results.ts';
import type { ModelName } from './api.ts';
import { showName } from './format.ts';
import { useWorkspace } from './workspace.ts';

const model = defineModel<ModelName>({ required: true });
const workspace = useWorkspace();

function readsAtoms({ hasModel, settings, dataset }: RunView): boolean {
  const isOfGraphs = workspace.datasets.some(({ id, kind }) => id === dataset && kind === 'graph');
  return hasModel && ['structures', 'graphs'].includes(settings.family) && !isOfGraphs;
}
</script>

<template>
  <select v-model="model" aria-label="Model">
    <option value="bundled">Bundled model</option>
    <option v-for="{ id, settings, variant } in workspace.runs.filter(readsAtoms)" :key="id" :value="id">
      Run {{ id }}: {{ showName(settings.targets.join(', ')) }} on {{ settings.dataset
      }}{{ variant && ` (${variant})` }}
    </option>
  </select>
</template>
