import { promiseTimeout } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { describeError } from '../../src-main/base/errors.ts';
import { MATERIALS_PROJECT } from '../../src-main/stability/hull-trust.ts';
import type { EntryFilter } from '../../src-main/store/dataset-index.ts';
import type { Reference } from '../../src-main/store/references.ts';
import type { ScreeningRun } from '../../src-main/store/screenings.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import type { RunView } from '../../src-main/workbench/results.ts';
import { api, events } from './api.ts';
import { useNotices } from './notices.ts';

const RETRY_MS = 2000;

export function isActive({ status }: JobView): boolean {
  return status === 'queued' || status === 'running';
}

export function isPotential({ settings }: RunView): boolean {
  return settings.family === 'potentials';
}

export function stopJob(id: number, how: 'pause' | 'cancel'): Promise<unknown> {
  return api('POST /jobs/:id/stop', { id, how });
}

/** What the workspace holds, kept current by the stream of jobs: whatever changes much is changed by a job. */
export const useWorkspace = defineStore('workspace', () => {
  const notices = useNotices();
  const datasets = shallowRef<DatasetView[]>([]);
  const references = shallowRef<Reference[]>([]);
  const hasWholeHull = computed(() => references.value.some(({ key }) => key === MATERIALS_PROJECT));
  /** The names of the downloads and of the bundled one, the best first. */
  const potentials = shallowRef<string[]>([]);
  const runs = shallowRef<RunView[]>([]);
  const potentialRuns = computed(() => runs.value.filter((run) => run.hasModel && isPotential(run)));
  /** What a request may name as its potential, the best first. */
  const potentialKeys = computed(() => [
    ...potentials.value,
    ...potentialRuns.value.map(({ id }) => String(id)),
  ]);
  const screenings = shallowRef<ScreeningRun[]>([]);
  const jobs = shallowRef<JobView[]>([]);
  /** Rises when entries or labels may have changed. */
  const revision = ref(0);
  const isLoaded = ref(false);
  const connectionError = ref<string>();

  async function refreshDatasets(): Promise<void> {
    [datasets.value, references.value, screenings.value, potentials.value] = await Promise.all([
      api('GET /datasets'),
      api('GET /references'),
      api('GET /screens'),
      api('GET /potentials'),
    ]);
    revision.value++;
  }

  async function refreshRuns(): Promise<void> {
    runs.value = await api('GET /runs');
  }

  async function refreshScreenings(): Promise<void> {
    screenings.value = await api('GET /screens');
  }

  /** What a job has made is loaded before the job is shown as ended. */
  async function receive(latest: JobView[]): Promise<void> {
    const changed = (matters: (job: JobView) => boolean): boolean =>
      !isLoaded.value ||
      JSON.stringify(latest.filter(matters)) !== JSON.stringify(jobs.value.filter(matters));
    await Promise.all([
      changed(
        (job) =>
          !['train', 'screen', 'report', 'check'].includes(job.kind) && !job.isPreview && !isActive(job),
      ) && refreshDatasets(),
      changed((job) => job.kind === 'train') && refreshRuns(),
      changed((job) => job.kind === 'screen') && refreshScreenings(),
    ]);
    [jobs.value, isLoaded.value, connectionError.value] = [latest, true, undefined];
  }

  async function connect(): Promise<never> {
    for (;;) {
      try {
        for await (const latest of events('GET /events')) await receive(latest);
      } catch (error) {
        connectionError.value = describeError(error);
      }
      await promiseTimeout(RETRY_MS);
    }
  }

  async function setExcluded(entry: number, excluded: boolean): Promise<void> {
    await api('PATCH /entries/:id', { id: entry, excluded });
    await refreshDatasets();
  }

  async function restore(item: number): Promise<void> {
    await api('POST /trash/:id/restore', { id: item });
    await refreshDatasets();
  }

  /** `what` names it in the notice that offers the way back. */
  async function remove(what: string, dataset: number, choice?: EntryFilter | number[]): Promise<void> {
    const { item } = await api('POST /datasets/:id/delete', { id: dataset, choice });
    await refreshDatasets();
    notices.show({
      text: `Moved ${what} to the trash, which is in Settings.`,
      action: { title: 'Undo', run: () => restore(item) },
    });
  }

  return {
    datasets,
    references,
    hasWholeHull,
    potentials,
    runs,
    potentialRuns,
    potentialKeys,
    screenings,
    jobs,
    revision,
    isLoaded,
    connectionError,
    connect,
    refreshDatasets,
    refreshRuns,
    refreshScreenings,
    setExcluded,
    remove,
    restore,
  };
});
