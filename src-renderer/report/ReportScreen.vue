<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { UserError } from '../../src-main/base/errors.ts';
import { indexOfLargest } from '../../src-main/base/statistics.ts';
import { asSentence } from '../../src-main/base/text.ts';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { fromPlainStructure, siteCount, toPlainStructure } from '../../src-main/chem/structure.ts';
import { thermalFigures } from '../../src-main/report/figures.ts';
import { CITATIONS, methodsOf } from '../../src-main/report/methods.ts';
import { reportPage } from '../../src-main/report/report-page.ts';
import { conclusionsOf, resultOf } from '../../src-main/report/stability-report.ts';
import { frozenMode } from '../../src-main/simulate/phonons/frozen-mode.ts';
import { EXACT_TOLERANCE } from '../../src-main/simulate/phonons/spectrum.ts';
import { TIGHT_FMAX } from '../../src-main/simulate/strained.ts';
import DownloadsOffer from '../downloads/DownloadsOffer.vue';
import { events } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showFixed, showSpaceGroup } from '../shared/format.ts';
import { saveBlob } from '../shared/http.ts';
import JobProgress from '../shared/JobProgress.vue';
import { useNotices } from '../shared/notices.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import TabList from '../shared/TabList.vue';
import { isActive, stopJob } from '../shared/workspace.ts';
import { useEditHistory } from '../structure/edit-history.ts';
import { useEntry } from '../structure/open-entry.ts';
import { useVerdictChoices } from '../verdict/use-verdict.ts';
import VerdictBadge from '../verdict/VerdictBadge.vue';
import VerdictValues from '../verdict/VerdictValues.vue';
import { useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import ElasticityCard from './ElasticityCard.vue';
import FigurePlot from './FigurePlot.vue';
import PhononCard from './PhononCard.vue';
import { type ChosenMode, useMode } from './use-mode.ts';
import { useReport } from './use-report.ts';

const { id } = defineProps<{ id: number }>();

const [router, notices, { potential }, action] = [
  useRouter(),
  useNotices(),
  useVerdictChoices(),
  useAction(),
];
const { entry, structure: original, error: entryError } = useEntry(() => id);
const history = useEditHistory(
  () => entry.value?.entry,
  () => original.value,
);
const name = computed((): string =>
  [entry.value?.id, ...history.done.value.map(({ title }) => title)].join('; '),
);
const { report, job, error, retry } = useReport(
  () => history.current.value,
  () => name.value,
);
const [elasticity, phonons] = [
  computed(() => resultOf(report.value?.elasticity)),
  computed(() => resultOf(report.value?.phonons)),
];
const [tab, chosen] = [ref('Phonons'), shallowRef<ChosenMode>()];
const { matrix, mode, piece, moving } = useMode(
  () => phonons.value,
  () => chosen.value,
);
const relaxed = computed(
  () => report.value?.assessment.relaxed && fromPlainStructure(report.value.assessment.relaxed.structure),
);
const shown = computed(() => piece.value ?? relaxed.value ?? history.current.value);
const { display, bonds } = useDisplay(() => shown.value, original);
const isRunning = computed((): boolean => job.value !== undefined && isActive(job.value));
const isImaginary = computed((): boolean => (mode.value?.frequency ?? 0) < -EXACT_TOLERANCE);

watch(phonons, (own) => {
  const softest =
    own?.stable === false
      ? indexOfLargest(own.dispersion.map(({ frequencies }) => -frequencies[0]))
      : undefined;
  chosen.value = softest === undefined ? undefined : { point: softest, branch: 0 };
});

/** The mode that is shown if it is imaginary, and else the lowest. */
async function follow(): Promise<void> {
  const [crystal, own] = [report.value?.crystal, isImaginary.value ? mode.value : undefined];
  if (!crystal || !matrix.value || !phonons.value) return;
  const start = frozenMode(
    matrix.value,
    own?.waveVector ?? phonons.value.lowestAt,
    own && chosen.value?.branch,
  );
  const request = {
    structure: toPlainStructure(start),
    ticket: crypto.randomUUID(),
    potential: potential.value,
    fmax: TIGHT_FMAX,
  };
  for await (const event of events('POST /structures/relaxation', request)) {
    if ('step' in event) continue;
    if ('error' in event) throw new UserError(event.error);
    const { structure, energy, reason = '', spaceGroup } = event.result;
    if (energy === undefined) throw new UserError(asSentence(reason));
    const gain = crystal.energy / crystal.structure.speciesOfSite.length - energy / siteCount(start);
    history.apply({
      title: 'followed an imaginary mode',
      structure: fromPlainStructure(structure),
      isRelaxed: true,
    });
    notices.show({
      text: `The mode leads to ${showSpaceGroup(spaceGroup?.symbol ?? 'P1')}, which is ${showFixed(1000 * Math.abs(gain), 1)} meV/atom ${gain < 0 ? 'higher' : 'lower'}.`,
    });
    await router.push(`/structures/${id}`);
  }
}

function save(): void {
  if (report.value)
    saveBlob(
      new Blob([reportPage(report.value)], { type: 'text/html' }),
      `${report.value.formula}-stability.html`,
    );
}
</script>

<template>
  <div class="screen">
    <ProblemNote :text="entryError" />
    <template v-if="shown && history.current.value">
      <header class="row">
        <RouterLink class="button" aria-label="Back to the structure" :to="`/structures/${id}`">←</RouterLink>
        <h1>Stability of <ChemicalFormula :formula="formulaOf(history.current.value)" /></h1>
        <span class="muted grow clipped">{{ name }}</span>
        <button v-if="job && isRunning" @click="action.attempt(() => stopJob(job!.id, 'cancel'))">
          Stop
        </button>
        <button v-else-if="report?.phonons" class="primary" @click="save">Save the report</button>
        <button v-else-if="job" class="primary" @click="retry">Start again</button>
      </header>
      <ProblemNote :text="error ?? action.error.value" />
      <div class="with-side halves">
        <div class="stack">
          <section class="card stack conclusions" aria-label="Conclusions">
            <div v-for="{ kind, title, tone, summary } in report ? conclusionsOf(report) : []" :key="kind">
              <h2>
                {{ kind }}:
                <output :aria-label="`${kind} stability`"><VerdictBadge :verdict="tone" :title /></output>
              </h2>
              <p class="small">{{ summary }}</p>
            </div>
            <JobProgress v-if="job && isRunning" :job />
            <p v-else-if="job && !report?.phonons" class="muted">The report was stopped before its end.</p>
            <div v-if="phonons?.stable === false || isImaginary" class="compact">
              <button :disabled="action.isBusy.value" @click="action.attempt(follow)">
                {{ action.isBusy.value ? 'Relaxing…' : 'Follow the mode to a lower structure' }}
              </button>
            </div>
            <DownloadsOffer />
          </section>
          <StructureViewer class="grow" :display :structure="shown" :bonds :moving>
            <template v-if="mode" #legend>
              <output aria-label="Mode"
                >{{ Math.abs(mode.frequency).toFixed(2) }}{{ mode.frequency < -0.005 ? 'i' : '' }} THz</output
              >
              <button class="quiet" @click="chosen = undefined">Stand still</button>
            </template>
          </StructureViewer>
        </div>
        <div class="stack">
          <TabList
            v-model="tab"
            :tabs="['Phonons', 'Heat', 'Elasticity', 'Hull', 'Methods']"
            label="Evidence"
          />
          <div v-if="report" class="stack scrolls" role="tabpanel" :aria-label="`${tab} tab`" tabindex="0">
            <PhononCard v-if="tab === 'Phonons' && phonons" v-model="chosen" :phonons />
            <section v-else-if="tab === 'Heat' && phonons" class="card stack">
              <p>
                The heat capacity at 300 K is {{ showFixed(phonons.heatCapacity, 1) }} J/K per mole of
                primitive cells.
              </p>
              <template v-for="figure in thermalFigures(phonons)" :key="figure.title">
                <h2>{{ figure.title }}</h2>
                <FigurePlot :figure />
              </template>
            </section>
            <ElasticityCard
              v-else-if="tab === 'Elasticity' && elasticity"
              :elasticity
              :fit="report.equationOfState"
            />
            <section v-else-if="tab === 'Hull'" class="card stack">
              <VerdictValues :found="report.assessment" />
            </section>
            <section v-else-if="tab === 'Methods'" class="card stack">
              <p v-for="paragraph in methodsOf(report)" :key="paragraph">{{ paragraph }}</p>
              <ol class="small muted">
                <li v-for="citation in CITATIONS" :key="citation">{{ citation }}</li>
              </ol>
            </section>
            <p v-else class="empty">
              {{ isRunning ? 'This is being computed.' : 'This could not be computed.' }}
            </p>
          </div>
        </div>
      </div>
    </template>
  </div>
</template>

<style scoped>
.screen > .halves {
  grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
}

.conclusions {
  flex: none;
  gap: 6px;
  max-height: 75%;
  overflow-y: auto;
}
</style>
