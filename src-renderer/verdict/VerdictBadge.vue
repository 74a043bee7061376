<script setup lang="ts">
import { VERDICT_TITLES, type VerdictName } from '../../src-main/stability/verdict.ts';

/** A `title` stands in for the verdict's own, in its colour. */
const { title = undefined } = defineProps<{ verdict: VerdictName; title?: string }>();
</script>

<template>
  <span class="verdict" :class="verdict">{{ title ?? VERDICT_TITLES[verdict] }}</span>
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
