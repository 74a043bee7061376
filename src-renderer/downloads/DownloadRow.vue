<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { formatBytes } from '../../src-main/base/text.ts';
import type { PublishedStatus } from '../../src-main/sources/published-files.ts';
import { api } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import { isActive, stopJob } from '../shared/workspace.ts';

/** `job` is the latest that fetched it. A `compact` row leaves starting and removing to others. */
const { status, job = undefined } = defineProps<{
  status: PublishedStatus;
  job?: JobView;
  compact: boolean;
}>();
const emit = defineEmits<{ changed: [] }>();

const { isBusy, error, attempt } = useAction();
const input = useTemplateRef('input');
const warnings = ref<readonly string[]>([]);
const running = computed(() => (job && isActive(job) ? job : undefined));
const failure = computed(() =>
  job?.status === 'failed' && status.state !== 'present' ? job.error : undefined,
);
const size = computed((): string => {
  const bytes = status.path === null ? status.bytes : status.bytesHere;
  return bytes === null ? 'Size not known' : formatBytes(bytes);
});

function change(work: () => Promise<unknown>): Promise<void> {
  warnings.value = [];
  return attempt(async () => {
    await work();
    emit('changed');
  });
}

async function takeChoice(): Promise<void> {
  const file = input.value?.files?.item(0);
  if (!input.value || !file) return;
  // Or choosing the same file again would change nothing.
  input.value.value = '';
  await change(async () => {
    const taken = await api('POST /downloads/:name/file', { name: status.name, file: file.name, body: file });
    warnings.value = taken.warnings;
  });
}
</script>

<template>
  <div class="field download" role="group" :aria-label="status.name">
    <div class="row wrap">
      <strong>{{ status.name }}</strong>
      <span class="grow small muted">{{ status.recommended && !compact ? 'recommended' : '' }}</span>
      <span v-if="status.state === 'present'" class="good" :title="status.path ?? ''">On this computer</span>
      <span v-else-if="status.state === 'unlisted'" :title="status.path ?? ''"
        >Your file, not the listed one</span
      >
      <span v-else-if="status.state === 'partial' && !running" class="muted"
        >{{ formatBytes(status.bytesHere) }} so far</span
      >
      <button v-if="running" @click="attempt(() => stopJob(running!.id, 'pause'))">Pause</button>
      <template v-else>
        <button
          v-if="!compact && status.state !== 'present'"
          :disabled="isBusy"
          @click="change(() => api('POST /downloads/:name', { name: status.name }))"
        >
          {{ status.state === 'partial' ? 'Resume' : 'Download' }}
        </button>
        <button v-if="status.path === null" class="quiet" :disabled="isBusy" @click="input?.click()">
          Use a file…
        </button>
        <button
          v-if="!compact && status.state !== 'missing'"
          class="quiet"
          :disabled="isBusy"
          @click="change(() => api('DELETE /downloads/:name', { name: status.name }))"
        >
          Remove
        </button>
      </template>
      <input ref="input" type="file" hidden @change="takeChoice" />
    </div>
    <p>{{ status.title }}.</p>
    <p class="small muted">{{ size }}. Licence: {{ status.licence }}. Cite {{ status.citation }}.</p>
    <p v-if="status.path === null && (!compact || failure)" class="small muted">From {{ status.url }}</p>
    <JobProgress v-if="running" :job="running" />
    <p v-for="warning in warnings" :key="warning" class="notice" role="status">{{ warning }}</p>
    <ProblemNote :text="error ?? failure" />
  </div>
</template>

<style scoped>
.download {
  padding-top: 10px;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}
</style>
