<script setup lang="ts">
import { onMounted, useId, useTemplateRef } from 'vue';
import ProblemNote from './ProblemNote.vue';
import { useAction } from './requests.ts';

/** It is open while it is mounted. With a `confirm` title it has that button and Cancel, and closes when `run` succeeds. */
const { run = undefined, confirm = undefined } = defineProps<{
  title: string;
  confirm?: string;
  run?: () => Promise<unknown>;
}>();
const emit = defineEmits<{ close: [] }>();

const dialog = useTemplateRef('dialog');
const titleId = useId();
const { isBusy, error, attempt } = useAction();

onMounted(() => dialog.value?.showModal());

async function submit(): Promise<void> {
  await run?.();
  if (confirm !== undefined) dialog.value?.close();
}
</script>

<template>
  <dialog ref="dialog" class="card" :aria-labelledby="titleId" @close="emit('close')">
    <form class="stack" @submit.prevent="attempt(submit)">
      <h1 :id="titleId">{{ title }}</h1>
      <slot />
      <ProblemNote :text="error" />
      <div v-if="confirm" class="row ends">
        <button type="button" @click="dialog?.close()">Cancel</button>
        <button class="primary" :disabled="isBusy">{{ confirm }}</button>
      </div>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 580px;
  padding: 20px 22px;
  color: inherit;
  box-shadow: 0 12px 40px #0004;
}

dialog::backdrop {
  background: #0006;
}
</style>
