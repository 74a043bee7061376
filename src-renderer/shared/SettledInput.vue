<script setup lang="ts">
// A field that reports its text on Enter or when it is left. A plain <input :value @change> cannot: Vue writes the
// bound value back on every render, so an answer from the server would wipe what has been typed so far.
import { ref } from 'vue';

defineProps<{ value: string | number | undefined }>();
const emit = defineEmits<{ change: [event: Event] }>();
const draft = ref<string>();

/** On focus too, or a new value would undo the selection that the first key is meant to replace. */
function hold({ target }: Event): void {
  draft.value = (target as HTMLInputElement).value;
}

function settle(event: Event): void {
  emit('change', event);
  draft.value = undefined;
}
</script>

<template>
  <input :value="draft ?? value" @focus="hold" @input="hold" @change="settle" @blur="draft = undefined" />
</template>
