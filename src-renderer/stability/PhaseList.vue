<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink } from 'vue-router';
import type { DiagramView } from '../../src-main/workbench/hulls.ts';
import { showFixed } from '../shared/format.ts';
import { describePhase, subscripted } from './phase-words.ts';

const { diagram, window } = defineProps<{ diagram: DiagramView; window: number }>();

const limit = ref(100);
const rows = computed(() =>
  [
    ...diagram.candidates.map(({ energy, hullEnergy, ...own }) => {
      const distance = energy.value - hullEnergy;
      return {
        ...own,
        energy: energy.value,
        distance,
        isPredicted: true,
        verdict: `predicted ${showFixed(Math.abs(distance))} eV/atom ${distance > 0 ? 'above' : 'below'} the hull`,
      };
    }),
    ...diagram.phases.map((phase) => ({
      ...phase,
      distance: phase.energyAboveHull,
      isPredicted: false,
      verdict: describePhase(phase),
    })),
  ]
    .filter(({ distance }) => distance <= window)
    .sort((a, b) => a.distance - b.distance || a.energy - b.energy),
);
</script>

<template>
  <section class="card scrolls small list" aria-label="Phases" tabindex="0">
    <table>
      <thead>
        <tr>
          <th>Phase</th>
          <th class="number">Formation (eV/atom)</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="({ formula, id, entry, energy, distance, isPredicted, verdict }, place) in rows.slice(
            0,
            limit,
          )"
          :key="place"
        >
          <td>
            <RouterLink v-if="entry !== undefined" class="name" :to="`/structures/${entry}`">{{
              subscripted(formula)
            }}</RouterLink>
            <span v-else class="name">{{ subscripted(formula) }}</span> <span class="muted">{{ id }}</span>
            <span class="line-below" :class="isPredicted ? 'warning' : distance === 0 ? 'good' : 'muted'">{{
              verdict
            }}</span>
          </td>
          <td class="number">{{ showFixed(energy) }}</td>
        </tr>
      </tbody>
    </table>
    <button v-if="rows.length > limit" class="quiet" @click="limit += 400">Show more</button>
  </section>
</template>

<style scoped>
.list {
  padding: 0 10px 8px;
}

.name {
  font-size: 14px;
  font-weight: 550;
}
</style>
