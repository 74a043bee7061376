<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { systemName } from '../../src-main/stability/hull-trust.ts';
import type { ScreeningFilter } from '../../src-main/store/screenings.ts';
import { useDftResults } from '../dft/use-dft-results.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import { api } from '../shared/api.ts';
import ExportDialog from '../shared/ExportDialog.vue';
import { numberOrNone, type Typed } from '../shared/format.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import TabList from '../shared/TabList.vue';
import { isActive, stopJob, useWorkspace } from '../shared/workspace.ts';
import DftResultsPanel from './DftResultsPanel.vue';
import ResultTable from './ResultTable.vue';
import SuggestionPanel from './SuggestionPanel.vue';

const { id } = defineProps<{ id: number }>();

const PAGE = 50;

/** While it runs, the table is fetched anew after this many more results. */
const REFRESH_EVERY = { predicted: 1000, relaxed: 64 };

const BOUNDS = [
  ['maxHull', 'Hull ≤', 'eV/atom'],
  ['minGap', 'Gap ≥', 'eV'],
  ['maxGap', 'Gap ≤', 'eV'],
  ['minProbability', 'Chance ≥', '%'],
  ['maxUncertainty', 'Uncertainty ≤', ''],
] as const;

const [workspace, router] = [useWorkspace(), useRouter()];
const { error: actionError, attempt } = useAction();
const screen = computed(() => workspace.screenings.find((other) => other.id === id));
const job = computed(() => workspace.jobs.filter(isActive).find((other) => other.screen === id));
const [tab, isExporting, offset] = [ref('Ranking'), ref(false), ref(0)];
const [isChecking, checked] = [ref(false), ref(10)];
const bounds = reactive<Partial<Record<(typeof BOUNDS)[number][0], Typed>>>({});
const choices = reactive<ScreeningFilter>({ search: '', trusted: false, sort: 'hull', descending: false });
const filter = computed((): ScreeningFilter => {
  const numbers = BOUNDS.map(([name, , unit]) => {
    const value = numberOrNone(bounds[name]);
    return [name, value !== undefined && unit === '%' ? value / 100 : value] as const;
  });
  return { ...choices, ...Object.fromEntries(numbers) };
});
const { data: page, error } = useAnswer(
  'GET /screens/:id/entries',
  () => screen.value && { id, ...filter.value, offset: offset.value, limit: PAGE },
  () => [
    job.value?.id,
    job.value?.kind === 'check' && job.value.progress?.share,
    Math.floor((screen.value?.done ?? 0) / REFRESH_EVERY[screen.value?.potential ? 'relaxed' : 'predicted']),
  ],
);
const { data: dftResults, error: dftError } = useDftResults(() => screen.value && { screen: id });
const diagramLink = computed(() => {
  const [reference, best] = [screen.value?.reference, parseFormula(page.value?.entries.at(0)?.formula ?? '')];
  return (
    reference &&
    best && {
      path: '/stability',
      query: { reference: reference.key, screen: id, system: systemName([...best.keys()]) },
    }
  );
});

watch(filter, () => (offset.value = 0));

function sortBy(sort: ScreeningFilter['sort']): void {
  Object.assign(choices, {
    sort,
    descending: choices.sort === sort ? !choices.descending : sort === 'probability',
  });
}

async function remove(): Promise<void> {
  await api('DELETE /screens/:id', { id });
  await router.push('/screening');
  await workspace.refreshScreenings();
}
</script>

<template>
  <div v-if="screen" class="screen">
    <header class="row">
      <h1 class="grow clipped">Screening {{ id }}</h1>
      <button
        v-if="job"
        :disabled="job.stopRequest !== null"
        @click="attempt(() => stopJob(job!.id, 'pause'))"
      >
        {{ job.canPause ? 'Pause' : 'Stop' }}
      </button>
      <template v-else>
        <button @click="attempt(remove)">Delete</button>
        <RouterLink v-if="diagramLink" class="button" :to="diagramLink">Show on the hull</RouterLink>
        <button v-if="screen.potential" :disabled="!page?.total" @click="isChecking = true">
          Check the best…
        </button>
        <button :disabled="!page?.total" @click="isExporting = true">Export…</button>
        <button
          v-if="screen.done < screen.total"
          class="primary"
          @click="attempt(() => api('POST /screens/:id/resume', { id }))"
        >
          Resume
        </button>
      </template>
    </header>
    <p class="muted">
      {{ screen.done.toLocaleString('en-US') }} of {{ counted(screen.total, 'structure') }} in
      <RouterLink :to="`/datasets/${screen.dataset}`">{{ screen.datasetName }}</RouterLink>, by
      {{ screen.potential?.name ?? screen.model
      }}{{ screen.reference ? `, against ${screen.reference.name}` : '' }}.
      <span class="small">{{ screen.notices.join(' ') }}</span>
    </p>
    <JobProgress v-if="job" :job />
    <ProblemNote :text="actionError ?? error ?? dftError" />
    <div class="row wrap small compact filters" role="group" aria-label="Filters">
      <input
        v-model="choices.search"
        class="search"
        type="search"
        aria-label="Search"
        placeholder="Search: Li O, Li-Fe-O"
      />
      <label v-for="[name, title, unit] in BOUNDS" :key="name" class="check"
        >{{ title }} <input v-model="bounds[name]" type="number" step="any" /> {{ unit }}</label
      >
      <label class="check"><input v-model="choices.trusted" type="checkbox" />Without warnings</label>
    </div>
    <TabList v-model="tab" :tabs="['Ranking', 'Compute next', 'DFT results']" label="Results" />
    <SuggestionPanel v-if="tab === 'Compute next'" :screen :filter />
    <DftResultsPanel v-else-if="tab === 'DFT results'" :results="dftResults ?? []" />
    <template v-else-if="page">
      <section class="card scrolls results" aria-label="Ranking" tabindex="0">
        <ResultTable
          v-if="page.total > 0"
          :screen
          :rows="page.entries"
          :dft-results
          :sort="choices.sort"
          :descending="choices.descending"
          @sort="sortBy"
        />
        <p v-else class="empty">
          {{ job ? 'The first results are on their way.' : 'No structure passes these filters; loosen one.' }}
        </p>
      </section>
      <div class="row small compact">
        <span class="grow muted" role="status"
          >{{ counted(page.total, 'structure') }}. Small figures are 90% intervals; the uncertainty is the
          width of one.</span
        >
        <button :disabled="offset === 0" @click="offset -= PAGE">Previous</button>
        <button :disabled="offset + PAGE >= page.total" @click="offset += PAGE">Next</button>
      </div>
    </template>
    <ModalDialog
      v-if="isChecking"
      title="Check mechanical and dynamic stability"
      confirm="Check"
      :run="() => api('POST /screens/:id/checks', { id, count: checked, filter })"
      @close="isChecking = false"
    >
      <p>
        This computes the elastic tensor and the phonons of the first candidates in the ranking. Each takes
        from a second to a few minutes.
      </p>
      <label class="field"
        >How many <input v-model="checked" type="number" min="1" max="1000" required
      /></label>
    </ModalDialog>
    <ExportDialog
      v-if="isExporting"
      :what="`${counted(page?.total ?? 0, 'structure')} with ${screen.potential ? 'verdicts, relaxed' : 'predictions'}`"
      :request="{ screen: id, screenFilter: filter }"
      @close="isExporting = false"
    />
  </div>
  <div v-else class="screen">
    <ProblemNote text="This workspace has no such screening. Start a new one." />
  </div>
</template>

<style scoped>
.screen {
  gap: 8px;
}

.filters {
  gap: 6px 14px;
}

.filters [type='number'] {
  width: 62px;
}

.search {
  width: 160px;
}
</style>
