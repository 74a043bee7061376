<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { RouterLink, useRoute, useRouter } from 'vue-router';
import { compositionOf, formulaOf } from '../../src-main/chem/composition.ts';
import { crystalLattice, isOrdered, toPlainStructure } from '../../src-main/chem/structure.ts';
import DftCard from '../dft/DftCard.vue';
import MoleculeDrawing from '../molecules/MoleculeDrawing.vue';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { api } from '../shared/api.ts';
import { useNotices } from '../shared/notices.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { remembered } from '../shared/remembered.ts';
import { useLoadedFor } from '../shared/requests.ts';
import { useShortcuts } from '../shared/shortcuts.ts';
import TabList from '../shared/TabList.vue';
import { isPotential, useWorkspace } from '../shared/workspace.ts';
import TopologyPanel from '../topology/TopologyPanel.vue';
import { useTopology } from '../topology/use-topology.ts';
import RelaxationPanel from '../verdict/RelaxationPanel.vue';
import VerdictCard from '../verdict/VerdictCard.vue';
import { useRelaxation } from '../verdict/use-relaxation.ts';
import { useVerdict } from '../verdict/use-verdict.ts';
import { type PickedAtom, useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import type { Surface } from '../viewer/surfaces.ts';
import AboutPanel from './AboutPanel.vue';
import CalculationCard from './CalculationCard.vue';
import IsosurfaceControls from './IsosurfaceControls.vue';
import PredictionCard from './PredictionCard.vue';
import StructureActions from './StructureActions.vue';
import { type Edit, useEditHistory } from './edit-history.ts';
import EntryLabels from './EntryLabels.vue';
import { loadFacts, useEntry } from './open-entry.ts';
import PowderChart from './PowderChart.vue';
import PredictionPanel from './PredictionPanel.vue';
import { noteViewed } from './recent-structures.ts';
import SiteTable from './SiteTable.vue';
import { useColoring } from './use-coloring.ts';
import { useEstimate } from './use-estimate.ts';
import WhatIfPanel from './WhatIfPanel.vue';

/** Run 0 is the bundled model. */
const { id, run = undefined } = defineProps<{ id: number; run?: number }>();

const [router, workspace, notices] = [useRouter(), useWorkspace(), useNotices()];
const route = useRoute();
const opened = useEntry(() => id);
const { entry, structure: original, dataset, arrows, error } = opened;
const history = useEditHistory(
  () => entry.value?.entry,
  () => original.value,
);
const { current: structure, done: edits, canRedo, step } = history;
const verdict = useVerdict(
  () => structure.value,
  () => edits.value.length > 0,
);
const relaxation = useRelaxation(() => structure.value, verdict);
/** What the viewer has: the structure, or a step of its relaxation. That of a disordered crystal has other sites. */
const shown = computed(() => relaxation.playback.shown.value ?? structure.value);
const hasSameSites = computed(
  (): boolean =>
    shown.value === structure.value || (structure.value !== undefined && isOrdered(structure.value)),
);
const isChanged = computed((): boolean => edits.value.length > 0 || shown.value !== structure.value);
const { display, bonds } = useDisplay(() => shown.value, original);
const tab = ref('Prediction');
/** Few crystals need their topology, so About leads to it. */
const tabs = computed(() => {
  const isCrystal = structure.value !== undefined && crystalLattice(structure.value) !== null;
  return [
    'Prediction',
    'What if',
    'About',
    'Sites',
    ...(isCrystal && tab.value !== 'Topology' ? [] : ['Topology']),
  ];
});
const surfaces = shallowRef<readonly Surface[]>([]);
const grids = computed(() => (isChanged.value ? undefined : entry.value?.grids));
const picked = shallowRef<readonly PickedAtom[]>([]);
const showsPowder = remembered('powder', false);
const isOtherCrystal = computed((): boolean => edits.value.some(({ keepsCrystal }) => keepsCrystal !== true));

const estimate = useEstimate(opened, edits, () => run, verdict.isPossible);
const { model, prediction, ofOriginal, error: predictionError } = estimate;
/** Beside a verdict, the bundled model's estimate is a second matter, until the user has models of their own. */
const canFoldEstimate = computed(
  (): boolean => verdict.isPossible.value && !workspace.runs.some((own) => own.hasModel && !isPotential(own)),
);
const wantsEstimate = remembered('estimate', false);
const showsEstimate = computed((): boolean => wantsEstimate.value || !canFoldEstimate.value);
// The search for symmetry can take longer than a prediction, so it waits until it is looked at.
const { data: facts } = useLoadedFor(
  () => (['About', 'Sites'].includes(tab.value) ? shown.value : undefined),
  () => null,
  loadFacts,
);

const { coloring, colorings, links, colourBy } = useColoring(opened, estimate, {
  edits,
  structure,
  shown,
  bonds,
  hasSameSites,
});
const {
  options: lifting,
  byCurvature,
  shown: topology,
} = useTopology(
  () => (tab.value === 'Topology' ? shown.value : undefined),
  () => bonds.value,
);
const quantity = computed(() => topology.value.quantity ?? colorings.value?.get(coloring.value)?.());

watch(entry, () => {
  // A run opens in its player, which can send its last frame here.
  if (entry.value && !['structure', 'molecule'].includes(entry.value.kind) && route.query.frame !== 'last')
    void router.replace(`/entries/${id}`);
});
watch(shown, () => (picked.value = []));
watch(original, () => {
  if ('relax' in route.query) relaxation.showVerdicts();
  else relaxation.close();
  if (entry.value) noteViewed(entry.value);
});
useShortcuts({
  'ctrl+z': () => {
    step(-1);
  },
  'ctrl+shift+z': () => {
    step(1);
  },
  'ctrl+y': () => {
    step(1);
  },
});

function apply(edit: Edit): void {
  history.apply(edit);
  relaxation.isOpen.value = edit.needsRelaxing === true && verdict.isPossible.value;
}

async function exploreOrderings(): Promise<void> {
  if (structure.value === undefined) return;
  const choices = { potential: verdict.potential.value, reference: verdict.reference.value };
  const { job } = await api('POST /explorations', { quest: toPlainStructure(structure.value), ...choices });
  await router.push(`/explore/${job}`);
}
</script>

<template>
  <div class="screen">
    <ProblemNote :text="error && `${error} Choose a dataset on the left.`" />
    <template v-if="entry && structure && shown">
      <header class="row">
        <button aria-label="Back" @click="router.back()">←</button>
        <h1><ChemicalFormula :formula="formulaOf(structure)" /></h1>
        <span class="muted grow clipped">
          <template v-if="entry.kind === 'trajectory'"
            >The last frame of <RouterLink :to="`/entries/${id}`">{{ entry.id }}</RouterLink></template
          >
          <template v-else>{{ entry.id }}</template> in
          <RouterLink v-if="dataset" :to="`/datasets/${dataset.id}`">{{ dataset.name }}</RouterLink>
          <template v-else>the trash</template
          >{{ edits.length > 0 ? `: ${edits.map(({ title }) => title).join('; ')}` : '' }}
        </span>
        <template v-if="edits.length > 0 || canRedo">
          <button :disabled="edits.length === 0" @click="step(-1)">Undo</button>
          <button :disabled="!canRedo" @click="step(1)">Redo</button>
        </template>
        <button
          :aria-pressed="relaxation.isOpen.value"
          @click="relaxation.isOpen.value ? relaxation.close() : relaxation.showVerdicts()"
        >
          Relax
        </button>
        <StructureActions :entry :shown :is-changed :is-in-trash="!dataset" @saved="history.forget" />
      </header>
      <div class="with-side">
        <StructureViewer
          v-model:picked="picked"
          :display
          :structure="shown"
          :bonds="links"
          :shapes="topology.shapes"
          :surfaces="grids && surfaces"
          :quantity
          :arrows="isChanged ? undefined : arrows"
          :waits="(!prediction && !predictionError) || verdict.run.value?.isRunning.value"
        >
          <template #tools>
            <select
              class="coloring"
              aria-label="Colour by"
              :value="quantity ? coloring : ''"
              @change="colourBy(($event.target as HTMLSelectElement).value)"
            >
              <option value="">colour by element</option>
              <option v-for="name in colorings?.keys()" :key="name">{{ name }}</option>
            </select>
          </template>
          <template #legend>
            <button v-if="quantity && coloring" class="quiet" @click="colourBy('')">Colour by element</button>
          </template>
          <IsosurfaceControls
            v-if="grids"
            :key="entry.entry"
            :entry="entry.entry"
            :grids
            @surfaces="surfaces = $event"
          />
          <RelaxationPanel
            v-if="relaxation.isOpen.value"
            :structure
            :run="relaxation.run.value"
            :playback="relaxation.playback"
            @relax="relaxation.start"
            @keep="(relaxed, title) => apply({ title, structure: relaxed, isRelaxed: true })"
            @close="relaxation.close"
          />
          <PowderChart v-else-if="showsPowder && crystalLattice(shown)" :structure="shown" />
        </StructureViewer>
        <div class="stack side">
          <TabList v-model="tab" :tabs label="Details" />
          <div class="stack panel" role="tabpanel" :aria-label="`${tab} tab`" tabindex="0">
            <p v-for="warning in edits.length > 0 ? [] : entry.warnings" :key="warning" class="notice">
              {{ warning }}
            </p>
            <section v-if="tab === 'What if'" class="card" aria-label="What if">
              <WhatIfPanel :structure="hasSameSites ? shown : structure" :picked @edit="apply" />
            </section>
            <CalculationCard
              v-if="entry.calculation && edits.length === 0 && (tab === 'Prediction' || tab === 'About')"
              :calculation="entry.calculation"
              :sites="entry.sites"
            />
            <template v-if="tab === 'Prediction' || tab === 'What if'">
              <VerdictCard
                v-if="crystalLattice(structure)"
                :structure
                :live="verdict"
                @watch="relaxation.showVerdicts"
              >
                <RouterLink
                  v-if="isOrdered(structure)"
                  class="button primary"
                  :to="`/structures/${id}/report`"
                  >Full stability report</RouterLink
                >
                <button v-else class="primary" @click="notices.attempt(exploreOrderings)">
                  Explore its orderings
                </button>
              </VerdictCard>
              <DftCard
                v-if="tab === 'Prediction' && edits.length === 0"
                :entry="id"
                :can-be-checked="crystalLattice(structure) !== null && isOrdered(structure)"
              />
              <div v-if="canFoldEstimate" class="small">
                <button class="quiet" :aria-expanded="wantsEstimate" @click="wantsEstimate = !wantsEstimate">
                  <span aria-hidden="true">{{ wantsEstimate ? '▾' : '▸' }}</span> Band gap and other quick
                  estimates
                </button>
              </div>
              <PredictionCard
                v-if="showsEstimate"
                v-model:model="model"
                :prediction
                :error="predictionError"
                :before="isOtherCrystal ? ofOriginal : undefined"
                :labels="isOtherCrystal ? [] : entry.labels"
                :is-unrelaxed="isOtherCrystal && !edits.at(-1)?.isRelaxed"
                :has-verdict="verdict.isPossible.value"
              />
            </template>
            <PredictionPanel
              v-if="tab === 'Prediction' && showsEstimate && prediction && hasSameSites"
              v-model:coloring="coloring"
              :structure
              :prediction
            />
            <section
              v-if="tab === 'About' && entry.kind === 'molecule' && edits.length === 0"
              class="card field"
            >
              <MoleculeDrawing :entry="id" :name="entry.id" :width="320" :height="180" />
            </section>
            <AboutPanel
              v-if="tab === 'About'"
              v-model:coloring="coloring"
              v-model:shows-powder="showsPowder"
              :structure="shown"
              :facts
              :entry="id"
              :source="entry.source"
              :graph="prediction?.graph"
              @edit="apply"
              @topology="tab = 'Topology'"
            >
              <EntryLabels v-if="!isOtherCrystal" :entry :dataset />
            </AboutPanel>
            <TopologyPanel
              v-if="tab === 'Topology'"
              v-model="lifting"
              v-model:by-curvature="byCurvature"
              member="atom"
              :survey="topology.survey"
              :error="topology.error"
              :has-oxygen="compositionOf(structure).has(8)"
            >
              <p v-if="structure.pbc.includes(true)" class="muted">
                Counts are for one cell, and follow the bonds that are shown. For more whole rings, add cells
                under Display.
              </p>
            </TopologyPanel>
            <SiteTable
              v-if="tab === 'Sites'"
              v-model:picked="picked"
              :structure="shown"
              :orbits="facts?.orbits"
              :bonds
              :quantity
            />
          </div>
        </div>
      </div>
    </template>
  </div>
</template>

<style scoped>
.panel {
  overflow-y: auto;
}

.coloring {
  max-width: 220px;
}
</style>
