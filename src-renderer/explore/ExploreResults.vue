<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core';
import { computed, ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { fromPlainStructure } from '../../src-main/chem/structure.ts';
import { api } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showEstimate, showInterval, showPotential, showSpaceGroup } from '../shared/format.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import TabList from '../shared/TabList.vue';
import { isActive, stopJob, useWorkspace } from '../shared/workspace.ts';
import HullDiagram from '../stability/HullDiagram.vue';
import VerdictBadge from '../verdict/VerdictBadge.vue';
import { useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';

const { id } = defineProps<{ id: number }>();

/** eV/atom above the hull, up to which the diagram shows what was found. */
const WINDOW = 0.2;
const REFRESH_MS = 1500;

const [workspace, router, action] = [useWorkspace(), useRouter(), useAction()];
const job = computed(() => workspace.jobs.filter(isActive).find((other) => other.id === id));
const [ticks, tab, picked] = [ref(0), ref('Hull'), ref<string>()];
useIntervalFn(() => job.value && ticks.value++, REFRESH_MS);
const { data: search, error } = useAnswer(
  'GET /explorations/:id',
  () => ({ id }),
  () => [ticks.value, job.value?.id],
);
const place = computed((): number =>
  Math.max(0, search.value?.findings.findIndex((finding) => finding.id === picked.value) ?? 0),
);
const chosen = computed(() => search.value?.findings.at(place.value));
const remarks = computed((): string => {
  const { summary = '', warnings = [] } = chosen.value?.assessment ?? {};
  // An unknown verdict repeats its reason as a warning.
  return [...new Set([summary, ...warnings])].join(' ');
});
const entry = computed(() => search.value?.entries?.at(place.value));
const chosenId = computed(() => chosen.value?.id);
// Every answer brings new objects, and the viewer must not start again for each.
const plain = computed(() => JSON.stringify(chosen.value?.assessment.relaxed.structure ?? null));
const structure = computed(() =>
  chosenId.value === undefined ? undefined : fromPlainStructure(JSON.parse(plain.value)),
);
const { display, bonds } = useDisplay(() => structure.value, structure);

function show(found: string): void {
  [picked.value, tab.value] = [found, 'Structure'];
}

async function remove(): Promise<void> {
  await api('DELETE /explorations/:id', { id });
  await router.push('/explore');
}

function open(known: number | undefined, found: string | undefined): void {
  if (known !== undefined) void router.push(`/structures/${known}`);
  else if (found !== undefined && search.value?.findings.some((finding) => finding.id === found)) show(found);
}
</script>

<template>
  <div class="screen">
    <ProblemNote :text="error ?? action.error.value ?? search?.error ?? undefined" />
    <template v-if="search">
      <header class="row">
        <h1 class="grow clipped">{{ search.title }}</h1>
        <button v-if="job" @click="action.attempt(() => stopJob(id, 'cancel'))">Stop and keep</button>
        <button v-else title="The dataset of its structures stays" @click="action.attempt(remove)">
          Remove from the list
        </button>
        <RouterLink
          v-if="!job && entry !== undefined && chosen"
          class="button primary"
          :to="`/structures/${entry}`"
          >Open {{ chosen.id }}</RouterLink
        >
      </header>
      <p class="muted" role="status">
        {{ counted(search.tried, 'candidate') }} relaxed with {{ showPotential(search.potential) }}, against
        {{ search.reference }}. “New” means that this reference lacks it. A search can miss the lowest
        structure, and can find the potential’s errors.
      </p>
      <JobProgress v-if="job" :job />
      <div class="with-side halves">
        <section class="card scrolls found" aria-label="Found structures" tabindex="0">
          <table v-if="search.findings.length > 0">
            <thead>
              <tr class="small">
                <th>Structure</th>
                <th>Verdict</th>
                <th class="number">From the hull (eV/atom)</th>
              </tr>
            </thead>
            <tbody>
              <tr
                v-for="{ id: name, formula, origin, timesFound, assessment } in search.findings"
                :key="name"
                :class="{ chosen: name === chosenId }"
              >
                <td>
                  <button class="quiet" :title="name" @click="show(name)">
                    <ChemicalFormula :formula />
                    {{ showSpaceGroup(assessment.relaxed.spaceGroup?.symbol ?? '') }}
                  </button>
                  <span
                    class="small muted line-below clipped origin"
                    :title="`Found ${timesFound} times, first from: ${origin}`"
                    >{{ timesFound }}×, from {{ origin }}</span
                  >
                </td>
                <td :title="assessment.summary">
                  <VerdictBadge :verdict="assessment.verdict" />
                  <span v-if="assessment.hullDistance" class="small muted line-below">{{
                    assessment.known ? 'known' : 'new'
                  }}</span>
                </td>
                <td class="number">
                  <template v-if="assessment.hullDistance"
                    >{{ showEstimate(assessment.hullDistance)
                    }}<span class="small muted line-below">{{
                      showInterval(assessment.hullDistance)
                    }}</span></template
                  >
                </td>
              </tr>
            </tbody>
          </table>
          <p v-else class="empty">
            {{
              job ? 'The first structures are on their way.' : 'No candidate could be relaxed in that time.'
            }}
          </p>
        </section>
        <div class="stack">
          <TabList v-if="search.diagram" v-model="tab" :tabs="['Hull', 'Structure']" label="Views" />
          <HullDiagram
            v-if="search.diagram && tab === 'Hull'"
            class="grow"
            :diagram="search.diagram"
            :window="WINDOW"
            @open="open"
          />
          <template v-else-if="structure">
            <StructureViewer class="grow" :display :structure :bonds />
            <p class="small">{{ remarks }}</p>
          </template>
        </div>
      </div>
    </template>
  </div>
</template>

<style scoped>
.screen {
  gap: 8px;
}

.screen > .halves {
  grid-template-columns: minmax(0, 5fr) minmax(0, 6fr);
}

.found {
  padding: 0 8px;
}

.chosen {
  background: var(--accent-wash);
}

.found td {
  padding-inline: 4px;
  white-space: nowrap;
}

.origin {
  max-width: 140px;
  padding-left: 7px;
}
</style>
