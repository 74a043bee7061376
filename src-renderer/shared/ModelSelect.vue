<script setup lang="ts">
import type { ModelName } from './api.ts';
import { showName } from './format.ts';
import { useWorkspace } from './workspace.ts';

const model = defineModel<ModelName>({ required: true });
const workspace = useWorkspace();
</script>

<template>
  <select v-model="model" aria-label="Model">
    <option value="bundled">Bundled model</option>
    <option
      v-for="{ id, settings, variant } in workspace.runs.filter(({ hasModel }) => hasModel)"
      :key="id"
      :value="id"
    >
      Run {{ id }}: {{ showName(settings.targets.join(', ')) }} on {{ settings.dataset
      }}{{ variant && ` (${variant})` }}
    </option>
  </select>
</template>
