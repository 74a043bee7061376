import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import type { ImportRequest } from '../../src-main/workbench/importing.ts';
import { api } from '../shared/api.ts';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { type Chosen, handOver } from './chosen-files.ts';

/** One import, from the choice of files to its report. The dialog shows it. */
export const useImportFlow = defineStore('import', () => {
  const workspace = useWorkspace();
  const { isBusy, error, attempt } = useAction();
  const isOpen = ref(false);
  const chosen = shallowRef<Chosen>({ paths: [], files: [] });
  /** The dataset that the user asked to add to, if any. */
  const into = ref<string>();
  const uploadShare = ref(0);
  const jobId = ref<number>();
  const job = computed((): JobView | undefined => workspace.jobs.find(({ id }) => id === jobId.value));

  /** While the dialog still asks for a name, more files join those already chosen. */
  function offer(more: Chosen, dataset?: string): void {
    if (more.paths.length + more.files.length === 0 || isBusy.value) return;
    const earlier = isOpen.value && jobId.value === undefined ? chosen.value : undefined;
    chosen.value = {
      paths: [...(earlier?.paths ?? []), ...more.paths],
      files: [...(earlier?.files ?? []), ...more.files],
    };
    if (earlier === undefined) into.value = dataset;
    [isOpen.value, jobId.value, error.value, uploadShare.value] = [true, undefined, undefined, 0];
  }

  function start(dataset: string): Promise<void> {
    return attempt(async () => {
      const request = await handOver(chosen.value, (share) => (uploadShare.value = share));
      jobId.value = (await api.startImport({ ...request, dataset })).job;
    });
  }

  function startSample(sample: ImportRequest['sample']): Promise<void> {
    return attempt(async () => {
      jobId.value = (await api.startImport({ sample })).job;
      isOpen.value = true;
    });
  }

  return { isOpen, isBusy, error, chosen, into, uploadShare, jobId, job, offer, start, startSample };
});
