<script setup lang="ts">
import { ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { ScreeningRun, ScreeningFilter } from '../../src-main/store/screenings.ts';
import ExportDialog from '../shared/ExportDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import ResultTable from './ResultTable.vue';

const { screen, filter } = defineProps<{ screen: ScreeningRun; filter: ScreeningFilter }>();

const workspace = useWorkspace();
const [count, exploration, isExporting] = [ref(10), ref(1), ref(false)];
const { data: rows, error } = useAnswer(
  'GET /screens/:id/suggestions',
  () => ({ id: screen.id, ...filter, count: count.value || 1, exploration: exploration.value }),
  () => [screen.done === screen.total, workspace.revision],
);
</script>

<template>
  <div class="row wrap small compact">
    <label class="row"
      >The best <input v-model="count" class="narrow" type="number" min="1" max="1000"
    /></label>
    <label class="row"
      >likely stable
      <input
        v-model.number="exploration"
        type="range"
        min="0"
        max="3"
        step="0.25"
        aria-label="Weight of the uncertainty"
      />
      uncertain</label
    >
    <span class="grow" />
    <button class="primary" :disabled="!rows?.length" @click="isExporting = true">Save DFT inputs…</button>
  </div>
  <p class="small muted">
    Those that are likely to be stable and would teach the model most, one for each formula. Structures that
    have a formation energy or a DFT result, are known already or have no verdict are left out.
  </p>
  <ProblemNote :text="error" />
  <section v-if="rows" class="card scrolls results" aria-label="Suggestions" tabindex="0">
    <ResultTable v-if="rows.length > 0" :screen :rows />
    <p v-else class="empty">
      Nothing is left to compute. Loosen the filters, or make candidates by substitution.
    </p>
  </section>
  <ExportDialog
    v-if="isExporting && rows"
    :what="`${counted(rows.length, 'candidate')} for DFT`"
    :request="{ screen: screen.id, entries: rows.map(({ entry }) => entry) }"
    for-dft
    @close="isExporting = false"
  />
</template>
