<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { crystalLattice, fromPlainStructure, siteCount } from '../../src-main/chem/structure.ts';
import type { RunView } from '../../src-main/workbench/run-view.ts';
import DftCard from '../dft/DftCard.vue';
import CalculationCard from '../structure/CalculationCard.vue';
import { useVerdict } from '../verdict/use-verdict.ts';
import VerdictCard from '../verdict/VerdictCard.vue';

const { entry, run } = defineProps<{ entry: number; run: RunView }>();

const router = useRouter();
const last = computed(() => fromPlainStructure(run.last));
/** The end of a relaxation is a crystal to judge; that of molecular dynamics is only a moment. */
const judged = computed(() => (run.isRelaxation && crystalLattice(last.value) ? last.value : undefined));
const verdict = useVerdict(() => judged.value);
const ownScreen = computed((): string => `/structures/${entry}?frame=last`);
</script>

<template>
  <CalculationCard
    v-if="run.calculation"
    title="Last frame"
    :calculation="run.calculation"
    :sites="siteCount(last)"
  >
    <RouterLink v-if="run.standsForEntry" :to="ownScreen" title="See its symmetry and sites, or edit it"
      >Open as a structure</RouterLink
    >
  </CalculationCard>
  <DftCard v-if="run.standsForEntry" :entry />
  <template v-if="judged">
    <p v-if="verdict.isPossible.value" class="small muted">
      The verdict starts from the last frame. It uses the potential’s energy, not the run’s.
    </p>
    <VerdictCard
      :structure="judged"
      :live="verdict"
      :unwatched="!run.standsForEntry"
      @watch="router.push(`${ownScreen}&relax`)"
    />
  </template>
</template>
