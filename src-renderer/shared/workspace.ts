import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { describeError } from '../../src-main/base/errors.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import type { RunView } from '../../src-main/workbench/results.ts';
import { api } from './api.ts';

const RETRY_MS = 2000;

export function isActive({ status }: JobView): boolean {
  return status === 'queued' || status === 'running';
}

/** What the workspace holds, kept current by the stream of jobs: whatever changes much is changed by a job. */
export const useWorkspace = defineStore('workspace', () => {
  const datasets = shallowRef<DatasetView[]>([]);
  const runs = shallowRef<RunView[]>([]);
  const jobs = shallowRef<JobView[]>([]);
  /** Rises when entries or labels may have changed. */
  const revision = ref(0);
  const isLoaded = ref(false);
  const connectionError = ref<string>();

  async function refreshDatasets(): Promise<void> {
    datasets.value = await api.datasets();
    revision.value++;
  }

  async function refreshRuns(): Promise<void> {
    runs.value = await api.runs();
  }

  /** What a job has made is loaded before the job is shown as ended. */
  async function receive(latest: JobView[]): Promise<void> {
    const changed = (outline: (list: JobView[]) => unknown): boolean =>
      !isLoaded.value || JSON.stringify(outline(latest)) !== JSON.stringify(outline(jobs.value));
    await Promise.all([
      changed((list) => list.filter((job) => job.kind === 'import' && !isActive(job))) && refreshDatasets(),
      changed((list) => list.filter((job) => job.kind === 'train')) && refreshRuns(),
    ]);
    [jobs.value, isLoaded.value, connectionError.value] = [latest, true, undefined];
  }

  async function connect(): Promise<never> {
    for (;;) {
      try {
        for await (const latest of api.jobs()) await receive(latest);
      } catch (error) {
        connectionError.value = describeError(error);
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }

  async function setExcluded(entry: number, excluded: boolean): Promise<void> {
    await api.setExcluded(entry, excluded);
    await refreshDatasets();
  }

  return {
    datasets,
    runs,
    jobs,
    revision,
    isLoaded,
    connectionError,
    connect,
    refreshDatasets,
    refreshRuns,
    setExcluded,
  };
});
