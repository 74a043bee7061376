<script setup lang="ts">
import { VERDICT_TITLES, type VerdictName } from '../../src-main/stability/verdict.ts';

defineProps<{ verdict: VerdictName }>();
</script>

<template>
  <span class="verdict" :class="verdict">{{ VERDICT_TITLES[verdict] }}</span>
</template>

<style scoped>
.verdict {
  color: var(--muted);
  font-weight: 650;
}

.near-hull {
  color: var(--good);
}

.metastable {
  color: var(--warning);
}

.unstable {
  color: var(--danger);
}
</style>
