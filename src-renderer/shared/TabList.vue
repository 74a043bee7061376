<script setup lang="ts">
import { nextTick, useTemplateRef } from 'vue';

const { tabs } = defineProps<{ tabs: readonly string[]; label: string }>();
const current = defineModel<string>({ required: true });
const list = useTemplateRef('list');

async function step(by: number): Promise<void> {
  current.value = tabs[(tabs.indexOf(current.value) + by + tabs.length) % tabs.length];
  await nextTick();
  list.value?.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
}
</script>

<template>
  <div
    ref="list"
    class="tabs"
    role="tablist"
    :aria-label="label"
    @keydown.left.prevent="step(-1)"
    @keydown.right.prevent="step(1)"
  >
    <button
      v-for="tab in tabs"
      :key="tab"
      type="button"
      role="tab"
      :aria-selected="tab === current"
      :tabindex="tab === current ? 0 : -1"
      @click="current = tab"
    >
      {{ tab }}
    </button>
  </div>
</template>

<style scoped>
.tabs {
  display: flex;
  border-bottom: 1px solid var(--line);
}

button {
  margin-bottom: -1px;
  padding-inline: 9px;
  border: 0;
  border-bottom: 2px solid transparent;
  border-radius: 6px 6px 0 0;
  background: none;
  color: var(--muted);
  outline-offset: -2px;
}

[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--text);
}
</style>
