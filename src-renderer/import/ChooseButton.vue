<script setup lang="ts">
import { useTemplateRef } from 'vue';
import { desktop } from '../shared/desktop.ts';
import { chosenFromInput } from './chosen-files.ts';
import { useImportFlow } from './import-flow.ts';

const { kind, into = undefined } = defineProps<{
  kind: 'files' | 'folder';
  into?: string;
  primary?: boolean;
}>();
const flow = useImportFlow();
const input = useTemplateRef('input');

async function choose(): Promise<void> {
  if (desktop === undefined) input.value?.click();
  else await flow.offer({ paths: await desktop.choosePaths(kind), files: [] }, into);
}

function takeChoice(): void {
  if (input.value === null) return;
  void flow.offer(chosenFromInput(input.value.files ?? []), into);
  // Or choosing the same file again would change nothing.
  input.value.value = '';
}

defineExpose({ choose });
</script>

<template>
  <button type="button" :class="{ primary }" @click="choose"><slot /></button>
  <input ref="input" type="file" hidden multiple :webkitdirectory="kind === 'folder'" @change="takeChoice" />
</template>
