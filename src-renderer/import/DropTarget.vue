<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { desktop } from '../shared/desktop.ts';
import { chosenFromDrop } from './chosen-files.ts';
import { useImportFlow } from './import-flow.ts';

const flow = useImportFlow();
/** Entering a child comes before leaving its parent, so a count is needed. */
const depth = ref(0);

function onFileDrag(
  type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
  handle: (transfer: DataTransfer) => unknown,
): void {
  useEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes('Files') !== true) return;
    event.preventDefault();
    handle(event.dataTransfer);
  });
}

onFileDrag('dragenter', () => depth.value++);
onFileDrag('dragleave', () => depth.value--);
onFileDrag('dragover', (transfer) => (transfer.dropEffect = 'copy'));
onFileDrag('drop', async (transfer) => {
  depth.value = 0;
  await flow.offer(await chosenFromDrop(transfer));
});
desktop?.onOpenPaths((paths) => {
  void flow.offer({ paths, files: [] });
});
</script>

<template>
  <div v-if="depth > 0" class="veil">Drop to open or import</div>
</template>

<style scoped>
.veil {
  position: fixed;
  z-index: 10;
  inset: 10px;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: 14px;
  background: color-mix(in srgb, var(--accent-wash) 88%, transparent);
  color: var(--accent);
  font-size: 22px;
  font-weight: 600;
  pointer-events: none;
}
</style>
