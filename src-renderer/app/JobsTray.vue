<script setup lang="ts">
import { computed, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import { useNotices } from '../shared/notices.ts';
import { isActive, stopJob, useWorkspace } from '../shared/workspace.ts';

/** A shorter job ends before the user has turned to something else. */
const LONG_JOB_MS = 15_000;

const [workspace, notices, flow, router] = [useWorkspace(), useNotices(), useImportFlow(), useRouter()];
const isResumable = ({ kind, status }: JobView): boolean =>
  ['fetch', 'download'].includes(kind) && (status === 'paused' || status === 'failed');
const shown = computed(() =>
  workspace.jobs.filter((job) => (isActive(job) && !job.isPreview) || isResumable(job)),
);
const firstSeen = new Map<number, number>();

function screenOf({ id, kind, experiment, screen, entry }: JobView): string | undefined {
  if (kind === 'explore') return `/explore/${id}`;
  if (entry !== null) return `/entries/${entry}`;
  const run = workspace.runs.find((other) => other.experiment === experiment);
  return run ? `/training/runs/${run.id}` : screen === null ? undefined : `/screening/${screen}`;
}

function resume({ id, title, download }: JobView): Promise<unknown> {
  return download === null
    ? flow.follow(title, api('POST /fetches/:id/resume', { id }))
    : api('POST /downloads/:name', { name: download });
}

function discard({ id, download }: JobView): Promise<unknown> {
  return download === null
    ? api('DELETE /fetches/:id', { id })
    : api('DELETE /downloads/:name/part', { name: download });
}

watch(
  () => workspace.jobs,
  (jobs) => {
    for (const job of jobs) {
      const since = firstSeen.get(job.id);
      if (isActive(job)) firstSeen.set(job.id, since ?? Date.now());
      if (isActive(job) || since === undefined) continue;
      firstSeen.delete(job.id);
      // The import dialog reports its own jobs.
      if (job.isPreview || job.id === flow.jobId) continue;
      const path = screenOf(job);
      const action = path === undefined ? undefined : { title: 'Show', run: () => router.push(path) };
      if (job.error !== null) notices.show({ text: `${job.title}: ${job.error}`, isProblem: true, action });
      else if (
        job.status === 'done' &&
        Date.now() - since > LONG_JOB_MS &&
        router.currentRoute.value.path !== path
      )
        notices.show({ text: `${job.title}: finished.`, action });
    }
  },
);
</script>

<template>
  <section v-if="shown.length > 0" class="field" aria-label="Jobs">
    <div v-for="job in shown" :key="job.id" class="job small">
      <div class="row">
        <span class="grow clipped" :title="job.title">{{ job.title }}</span>
        <button v-if="isActive(job)" class="quiet" @click="notices.attempt(() => stopJob(job.id, 'pause'))">
          {{ job.canPause ? 'Pause' : 'Stop' }}
        </button>
      </div>
      <JobProgress v-if="isActive(job)" :job />
      <div v-else class="row actions">
        <span class="grow muted" :title="job.error ?? ''">{{ job.status }}</span>
        <button class="quiet" @click="notices.attempt(() => resume(job))">Resume</button>
        <button class="quiet" @click="notices.attempt(() => discard(job))">Drop</button>
      </div>
    </div>
  </section>
</template>

<style scoped>
.job {
  padding: 6px 8px 8px 10px;
  border-radius: 8px;
  background: var(--page);
}

.actions {
  gap: 0;
}
</style>
