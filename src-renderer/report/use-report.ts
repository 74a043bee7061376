import { computed, type ComputedRef, ref } from 'vue';
import type { JobView } from '../../src-main/api/job-routes.ts';
import { type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { StabilityReport } from '../../src-main/report/stability-report.ts';
import { api } from '../shared/api.ts';
import { useAnswer, useLoadedFor } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { useVerdictChoices } from '../verdict/use-verdict.ts';

export interface LiveReport {
  readonly report: ComputedRef<StabilityReport | undefined>;
  /** Undefined for one that ended long ago. */
  readonly job: ComputedRef<JobView | undefined>;
  readonly error: ComputedRef<string | undefined>;
  readonly retry: () => void;
}

/** Starts the report's job unless there is one, and follows it. */
export function useReport(structure: () => Structure | undefined, name: () => string): LiveReport {
  const [workspace, { potential, reference }, tries] = [useWorkspace(), useVerdictChoices(), ref(0)];
  const started = useLoadedFor(
    () => (workspace.isLoaded ? structure() : undefined),
    () => [potential.value, reference.value, tries.value],
    (own) =>
      api('POST /reports', {
        name: name().slice(0, 200),
        structure: toPlainStructure(own),
        potential: potential.value,
        reference: reference.value,
      }),
  );
  const job = computed(() => workspace.jobs.find(({ id }) => id === started.data.value?.job));
  const { data, error } = useAnswer(
    'GET /reports/:id',
    () => started.data.value && { id: started.data.value.job },
    () => [job.value?.status, job.value?.progress?.phase],
  );
  return {
    report: computed(() => data.value ?? undefined),
    job,
    error: computed(() => started.error.value ?? error.value ?? job.value?.error ?? undefined),
    retry: () => tries.value++,
  };
}
