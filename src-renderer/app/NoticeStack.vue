<script setup lang="ts">
import { type Notice, useNotices } from '../shared/notices.ts';

const notices = useNotices();

async function act(notice: Notice): Promise<void> {
  notices.dismiss(notice);
  if (notice.action) await notices.attempt(notice.action.run);
}
</script>

<template>
  <div class="stack notices" aria-live="polite">
    <div
      v-for="notice in notices.shown"
      :key="notice.text"
      class="card row"
      :class="{ problem: notice.isProblem }"
    >
      <span class="grow">{{ notice.text }}</span>
      <button v-if="notice.action" class="quiet" @click="act(notice)">{{ notice.action.title }}</button>
      <button class="quiet" aria-label="Dismiss" @click="notices.dismiss(notice)">×</button>
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 6;
  bottom: 16px;
  left: 50%;
  width: 440px;
  translate: -50%;
}

.card {
  padding: 8px 10px 8px 14px;
  box-shadow: 0 6px 24px #0003;
  overflow-wrap: anywhere;
}
</style>
