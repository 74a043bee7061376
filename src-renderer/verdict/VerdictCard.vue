<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import { compositionOf } from '../../src-main/chem/composition.ts';
import { siteCount, type Structure } from '../../src-main/chem/structure.ts';
import { systemName } from '../../src-main/stability/hull-trust.ts';
import { LEVEL_OF_THEORY } from '../../src-main/stability/verdict.ts';
import DownloadsPanel from '../downloads/DownloadsPanel.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import ReferenceSelect from '../shared/ReferenceSelect.vue';
import { useWorkspace } from '../shared/workspace.ts';
import { chosenReference, type LiveVerdict } from './use-verdict.ts';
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
    <template v-if="!live.isPossible.value">
      <h2>Is it stable?</h2>
      <p class="small">
        For a verdict, the crystal is relaxed with a potential and measured against all known phases. Both are
        free downloads.
      </p>
      <details class="small" open>
        <summary>What is downloaded</summary>
        <DownloadsPanel recommended-only />
      </details>
    </template>
    <template v-else-if="run === undefined">
      <p>With {{ counted(siteCount(structure), 'atom') }}, relaxing may keep every core busy for a while.</p>
      <div><button class="primary" @click="live.ask">Relax and assess</button></div>
    </template>
    <div v-else-if="run.isRunning.value" class="row compact">
      <span class="grow muted" role="status">Relaxing… step {{ run.steps.value.at(-1)?.step ?? 0 }}</span>
      <button v-if="!unwatched" @click="emit('watch')">Watch</button>
      <button @click="run.stop()">Stop</button>
    </div>
    <template v-else>
      <VerdictValues v-if="found" :found />
      <ProblemNote :text="run.error.value && `No verdict: ${run.error.value}`" />
      <div class="row wrap small compact">
        <button v-if="run.steps.value.length > 0 && !unwatched" @click="emit('watch')">
          Show the relaxation
        </button>
        <button v-if="!found?.relaxed" @click="live.ask">Try again</button>
        <RouterLink v-else-if="diagram" class="button link" :to="diagram">Phase diagram</RouterLink>
      </div>
      <p v-if="found?.relaxed" class="small muted">
        Relaxed with {{ live.potential.value }}, keeping its symmetry. {{ LEVEL_OF_THEORY }}
      </p>
    </template>
    <label v-if="workspace.references.length > (live.reference.value ? 1 : 0)" class="row small compact"
      >Against
      <ReferenceSelect
        class="grow"
        :model-value="live.reference.value ?? ''"
        :none="workspace.hasWholeHull ? undefined : 'No known phases'"
        @update:model-value="chosenReference = $event"
    /></label>
  </section>
</template>

<style scoped>
.link {
  min-height: 26px;
  padding: 3px 8px;
  color: inherit;
}

details[open] summary {
  margin-bottom: 8px;
}
</style>
