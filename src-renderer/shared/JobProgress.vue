<script setup lang="ts">
import { computed } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { formatDuration } from '../../src-main/base/text.ts';

const { job } = defineProps<{ job: JobView }>();

const phase = computed((): string => {
  if (job.stopRequest !== null) return 'Stopping';
  return job.progress?.phase ?? (job.status === 'queued' ? 'Waiting' : 'Starting');
});
const secondsLeft = computed((): number | null => job.progress?.secondsLeft ?? null);
</script>

<template>
  <div class="field">
    <progress :value="job.progress?.share ?? 0" :aria-label="job.title" />
    <div class="row small muted">
      <span class="grow clipped">{{ phase }}</span>
      <span v-if="secondsLeft !== null">{{ formatDuration(secondsLeft) }} left</span>
    </div>
  </div>
</template>
