<script setup lang="ts">
import { ref } from 'vue';
import { RouterLink } from 'vue-router';
import ExportDialog from '../shared/ExportDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useVerdictChoices } from '../verdict/use-verdict.ts';
import DftComparison from './DftComparison.vue';
import { useDftResults } from './use-dft-results.ts';

/** The `entry` is a candidate or a run. Only a crystal `canBeChecked`. */
const { entry } = defineProps<{ entry: number; canBeChecked?: boolean }>();

const { reference } = useVerdictChoices();
const { data: results, error } = useDftResults(() => ({ entry, reference: reference.value }));
const isExporting = ref(false);
</script>

<template>
  <ProblemNote :text="error" />
  <section
    v-for="result in results"
    :key="result.entry"
    class="card stack"
    :aria-label="`DFT result ${result.id}`"
  >
    <h2>DFT result</h2>
    <p class="small muted">
      <template v-if="result.entry !== entry">
        From the run <RouterLink :to="`/structures/${result.entry}`">{{ result.id }}</RouterLink>
      </template>
      <template v-else-if="result.candidate">
        Of the candidate
        <RouterLink :to="`/structures/${result.candidate.entry}`">{{ result.candidate.id }}</RouterLink>
      </template>
      <template v-else>This run has no candidate in the workspace</template
      >{{ result.candidate?.joinedBy === 'name' ? ', going by its name.' : '.' }}
    </p>
    <DftComparison :result />
  </section>
  <div v-if="canBeChecked && results?.length === 0" class="small">
    <button class="quiet" @click="isExporting = true">Check with DFT…</button>
  </div>
  <ExportDialog
    v-if="isExporting"
    what="inputs for DFT"
    :request="{ entries: [entry] }"
    for-dft
    @close="isExporting = false"
  />
</template>
