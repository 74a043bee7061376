import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import type { JobView } from '../../src-main/api/job-routes.ts';
import type { TypedReadOptions } from '../../src-main/formats/read-options.ts';
import type { ImportReport } from '../../src-main/store/jobs.ts';
import type { ImportRequest } from '../../src-main/workbench/importing.ts';
import { api } from '../shared/api.ts';
import { desktop } from '../shared/desktop.ts';
import { useAction, useAnswer } from '../shared/requests.ts';
import { isActive, stopJob, useWorkspace } from '../shared/workspace.ts';
import { type Chosen, handOver, isTable, suggestedName, topNames } from './chosen-files.ts';

/** Bytes. The server opens a smaller file of one structure without a job. */
const SMALL_FILE = 2 ** 20;

/** One job that adds structures to a dataset, from the choice of files to its report. The dialog shows it. */
export const useImportFlow = defineStore('import', () => {
  const [workspace, router, route] = [useWorkspace(), useRouter(), useRoute()];
  const { isBusy, error, attempt } = useAction();
  const isOpen = ref(false);
  const title = ref('');
  const chosen = shallowRef<Chosen>({ paths: [], files: [] });
  const dataset = ref('');
  const uploadShare = ref(0);
  /** What the user says that the files hold. */
  const reading = ref<ImportRequest['as']>();
  /** What the files leave open, and the user has said. */
  const answers = ref<TypedReadOptions>({});
  const [jobId, previewId] = [ref<number>(), ref<number>()];
  let request: ImportRequest = {};
  /** Where to go when the job has ended, if not to its dataset. */
  let destination: ((dataset: number) => string | Promise<string>) | undefined;

  const jobWith = (id: number | undefined): JobView | undefined =>
    workspace.jobs.find((other) => other.id === id);
  const [job, previewJob] = [computed(() => jobWith(jobId.value)), computed(() => jobWith(previewId.value))];
  const [report, preview] = [job, previewJob].map((own) => {
    const ended = computed((): number | undefined =>
      own.value && !isActive(own.value) ? own.value.id : undefined,
    );
    const { data } = useAnswer('GET /imports/:id', () =>
      ended.value === undefined ? undefined : { id: ended.value },
    );
    return computed((): ImportReport | undefined =>
      ended.value === undefined ? undefined : (data.value ?? undefined),
    );
  });

  async function stopPreview(): Promise<void> {
    const running = previewId.value;
    previewId.value = undefined;
    if (running !== undefined) await stopJob(running, 'cancel');
  }

  async function startPreview(): Promise<void> {
    await stopPreview();
    if (isOpen.value && jobId.value === undefined)
      previewId.value = (
        await api('POST /imports', {
          ...request,
          ...answers.value,
          dataset: dataset.value.trim() || 'preview',
          as: reading.value,
          preview: true,
        })
      ).job;
  }

  /** While the dialog still asks for a name, more files join those already chosen. */
  async function offer(more: Chosen, into?: string): Promise<void> {
    if (more.paths.length + more.files.length === 0 || isBusy.value) return;
    const earlier = isOpen.value && jobId.value === undefined ? chosen.value : undefined;
    chosen.value = {
      paths: [...(earlier?.paths ?? []), ...more.paths],
      files: [...(earlier?.files ?? []), ...more.files],
    };
    const names = topNames(chosen.value);
    // A table alone can only be meant for the dataset on the screen.
    const shown = names.every(isTable)
      ? workspace.datasets.find(({ id, kind }) => route.path === `/datasets/${id}` && kind === 'structure')
          ?.name
      : undefined;
    if (earlier === undefined)
      [request, destination, reading.value, answers.value, dataset.value] = [
        {},
        undefined,
        undefined,
        {},
        into ?? shown ?? suggestedName(chosen.value),
      ];
    const mayOpenAtOnce =
      !earlier &&
      into === undefined &&
      names.length === 1 &&
      more.files.every(({ name, file }) => name === names[0] && file.size < SMALL_FILE);
    [isOpen.value, title.value, jobId.value, uploadShare.value] = [!mayOpenAtOnce, 'Import', undefined, 0];
    desktop?.noteOpened(more.paths);
    await attempt(async () => {
      request = await handOver(more, request, (share) => (uploadShare.value = share));
      const { entry } = mayOpenAtOnce ? await api('POST /open', request) : { entry: null };
      isOpen.value ||= mayOpenAtOnce && entry === null;
      if (entry === null) await startPreview();
      else await Promise.all([router.push(`/structures/${entry}`), workspace.refreshDatasets()]);
    });
    isOpen.value ||= error.value !== undefined;
  }

  /** Shows a job that was started elsewhere. */
  async function follow(
    heading: string,
    started: Promise<{ job: number }>,
    then?: typeof destination,
  ): Promise<void> {
    const { job: id } = await started;
    [jobId.value, title.value, isOpen.value, destination, error.value] = [id, heading, true, then, undefined];
  }

  async function start(): Promise<void> {
    await stopPreview();
    await follow(
      'Import',
      api('POST /imports', { ...request, ...answers.value, as: reading.value, dataset: dataset.value }),
    );
  }

  async function close(): Promise<void> {
    isOpen.value = false;
    await stopPreview();
  }

  watch(
    () => job.value?.status,
    (status) => (isOpen.value ||= status === 'failed'),
  );
  watch(report, async (outcome) => {
    if (!outcome) return;
    if (isOpen.value && outcome.dataset !== null)
      await router.push((await destination?.(outcome.dataset)) ?? `/datasets/${outcome.dataset}`);
    // A clean import needs no report. Any other is shown, even if the user hid the progress.
    const isClean =
      outcome.imported + (destination ? outcome.alreadyPresent : 0) > 0 &&
      outcome.failed.length + outcome.warnings.length === 0;
    isOpen.value = !isClean || job.value?.status !== 'done';
  });

  return {
    isOpen,
    isBusy,
    error,
    title,
    chosen,
    dataset,
    uploadShare,
    reading,
    answers,
    jobId,
    job,
    report,
    previewJob,
    preview,
    offer,
    startPreview,
    start,
    follow,
    close,
  };
});
