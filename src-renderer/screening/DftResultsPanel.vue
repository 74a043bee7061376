<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import { counted } from '../../src-main/base/text.ts';
import type { DftResult } from '../../src-main/workbench/dft/dft-results.ts';
import { canJoinHull, useAddToHull } from '../dft/use-dft-results.ts';
import ChooseButton from '../import/ChooseButton.vue';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showFixed, showInterval } from '../shared/format.ts';

const { results } = defineProps<{ results: readonly DftResult[] }>();

const QUANTITIES = { formationEnergy: 'Formation (eV/atom)', hullDistance: 'From the hull (eV/atom)' };

const addToHull = useAddToHull();
const waiting = computed(() => results.filter(canJoinHull));
</script>

<template>
  <div class="row small compact">
    <span class="grow muted"
      >Runs from any dataset stand here, beside the candidates that they came from.</span
    >
    <ChooseButton kind="folder" :primary="results.length === 0">Import finished runs…</ChooseButton>
    <button v-if="waiting.length > 1" class="primary" @click="addToHull(waiting)">
      Add {{ counted(waiting.length, 'result') }} to the hull
    </button>
  </div>
  <section class="card scrolls results" aria-label="DFT results" tabindex="0">
    <table v-if="results.length > 0">
      <thead>
        <tr>
          <th>Candidate</th>
          <template v-for="heading in QUANTITIES" :key="heading">
            <th class="number small">{{ heading }}<span class="line-below">predicted</span></th>
            <th class="number small"><span class="line-below">computed</span></th>
          </template>
          <th class="small">Run</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="result in results" :key="result.entry">
          <td>
            <RouterLink :to="`/structures/${result.candidate?.entry}`"
              ><ChemicalFormula :formula="result.formula"
            /></RouterLink>
            <span class="small muted line-below clipped id">{{ result.candidate?.id }}</span>
          </td>
          <template v-for="(_, name) in QUANTITIES" :key="name">
            <td class="number">
              {{ showFixed(result.predicted?.[name]?.value) }}
              <span class="small muted line-below">{{
                result.predicted?.[name] && showInterval(result.predicted[name])
              }}</span>
            </td>
            <td class="number">{{ showFixed(result.computed[name]) }}</td>
          </template>
          <td class="small run">
            <div class="row compact">
              <RouterLink class="grow clipped id" :to="`/structures/${result.entry}`">{{
                result.id
              }}</RouterLink>
              <button v-if="canJoinHull(result)" @click="addToHull([result])">Add to the hull</button>
              <span v-else-if="result.added" class="muted">Among your phases</span>
            </div>
            <p v-if="!result.comparable" class="muted">
              Its raw energy, {{ showFixed(result.computed.energyPerAtom) }} eV/atom, is not comparable.
              {{ result.differences.join(' ') }}
            </p>
            <p v-for="warning in result.warnings" :key="warning" class="warning">{{ warning }}</p>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-else class="empty">
      No candidate has been computed yet. Save inputs under Compute next, run them, and import their folders.
    </p>
  </section>
</template>

<style scoped>
.id {
  max-width: 190px;
}

th {
  vertical-align: bottom;
}

td {
  padding-block: 3px;
  white-space: nowrap;
}

.run {
  width: 36%;
  padding-left: 24px;
  white-space: normal;
}

th:last-child {
  padding-left: 24px;
}

.run .row {
  justify-content: space-between;
}
</style>
