<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { compositionOf } from '../../src-main/chem/composition.ts';
import { siteCount, type Structure } from '../../src-main/chem/structure.ts';
import { systemName } from '../../src-main/stability/hull-trust.ts';
import { LEVEL_OF_THEORY } from '../../src-main/stability/verdict.ts';
import DownloadsOffer from '../downloads/DownloadsOffer.vue';
import { showPotential } from '../shared/format.ts';
import PotentialSelect from '../shared/PotentialSelect.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { useWorkspace } from '../shared/workspace.ts';
import { chosenPotential, chosenReference, type LiveVerdict } from './use-verdict.ts';
import VerdictValues from './VerdictValues.vue';

const { structure, live } = defineProps<{
  structure: Structure;
  live: LiveVerdict;
  /** There is no viewer for its relaxation. */
  unwatched?: boolean;
}>();
const emit = defineEmits<{ watch: [] }>();

const workspace = useWorkspace();
const run = computed(() => live.run.value);
const found = computed(() => run.value?.result.value);
const firstLook = computed(() => live.firstLook.value?.result.value);
const diagram = computed(() => {
  const elements = [...compositionOf(structure).keys()];
  return (
    elements.length > 1 && {
      path: '/stability',
      query: { reference: live.reference.value, system: systemName(elements) },
    }
  );
});
</script>

<template>
  <section class="card stack" aria-label="Verdict">
    <template v-if="run === undefined">
      <p>With {{ counted(siteCount(structure), 'atom') }}, relaxing may keep every core busy for a while.</p>
      <div><button class="primary" @click="live.ask">Relax and assess</button></div>
    </template>
    <template v-else-if="run.isRunning.value">
      <template v-if="firstLook?.relaxed">
        <VerdictValues :found="firstLook" />
        <p class="small muted">This is a first look with the bundled potential.</p>
      </template>
      <div class="row compact">
        <span class="grow muted" role="status">Relaxing… step {{ run.steps.value.at(-1)?.step ?? 0 }}</span>
        <button v-if="!unwatched" @click="emit('watch')">Watch</button>
        <button @click="run.stop()">Stop</button>
      </div>
    </template>
    <template v-else>
      <VerdictValues v-if="found" :found />
      <ProblemNote :text="run.error.value && `No verdict: ${run.error.value}`" />
      <div class="row wrap small compact">
        <slot v-if="found?.relaxed" />
        <button v-if="run.steps.value.length > 0 && !unwatched" class="quiet" @click="emit('watch')">
          Show the relaxation
        </button>
        <button v-if="!found?.relaxed" @click="live.ask">Try again</button>
        <RouterLink v-else-if="diagram" class="button quiet" :to="diagram">Phase diagram</RouterLink>
      </div>
      <p v-if="found?.relaxed" class="small muted">
        Relaxed with {{ showPotential(live.potential.value) }}, keeping its symmetry.
        {{ found.hullDistance && LEVEL_OF_THEORY }}
      </p>
    </template>
    <label v-if="workspace.potentialKeys.length > 1" class="row small compact"
      >With
      <PotentialSelect
        class="grow"
        :model-value="live.potential.value"
        @update:model-value="chosenPotential = $event"
    /></label>
    <label v-if="workspace.references.length > 1" class="row small compact"
      >Against
      <ReferenceSelect
        class="grow"
        :model-value="live.reference.value"
        @update:model-value="chosenReference = $event"
    /></label>
    <DownloadsOffer />
  </section>
</template>
