<script setup lang="ts">
import type { RunStatus } from '../../src-main/store/runs.ts';

defineProps<{ status: RunStatus }>();
</script>

<template>
  <span class="small badge" :class="status">{{ status }}</span>
</template>

<style scoped>
.badge {
  padding: 1px 8px;
  border-radius: 10px;
  background: var(--raised);
  color: var(--muted);
}

.running {
  background: var(--accent-wash);
  color: var(--accent);
}

.finished {
  color: var(--good);
}

.failed,
.diverged {
  background: var(--danger-wash);
  color: var(--danger);
}
</style>
