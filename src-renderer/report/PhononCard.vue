<script setup lang="ts">
import { computed } from 'vue';
import { indexOfLargest } from '../../src-main/base/statistics.ts';
import { dispersionFigure } from '../../src-main/report/figures.ts';
import type { Phonons } from '../../src-main/report/stability-report.ts';
import type { ChosenMode } from './use-mode.ts';
import FigurePlot from './FigurePlot.vue';

const { phonons } = defineProps<{ phonons: Phonons }>();
const chosen = defineModel<ChosenMode | undefined>({ required: true });

const figure = computed(() => dispersionFigure(phonons));
const named = computed(() => [
  ...new Map(
    phonons.dispersion.flatMap(({ name }, point) => (name === undefined ? [] : [[name, point] as const])),
  ),
]);
const point = computed(() => chosen.value && phonons.dispersion[chosen.value.point]);

/** A click near a named point means that point. */
function choose(distance: number, frequency: number): void {
  const { dispersion } = phonons;
  const pull = dispersion[dispersion.length - 1].distance / 100;
  const nearest = indexOfLargest(
    dispersion.map((own) => (own.name ? pull : 0) - Math.abs(own.distance - distance)),
  );
  chosen.value = {
    point: nearest,
    branch: indexOfLargest(dispersion[nearest].frequencies.map((own) => -Math.abs(own - frequency))),
  };
}

function selected({ target }: Event): number {
  return Number((target as HTMLSelectElement).value);
}
</script>

<template>
  <section class="card stack" aria-label="Phonons">
    <FigurePlot
      :figure
      :marked="chosen && point && [point.distance, point.frequencies[chosen.branch]]"
      @place="choose"
    />
    <div class="row small compact">
      <span class="grow muted">Click a branch to see the atoms move.</span>
      <select
        aria-label="Wave vector"
        :value="named.find(([name]) => name === point?.name)?.[1] ?? ''"
        @change="chosen = { point: selected($event), branch: chosen?.branch ?? 0 }"
      >
        <option value="" disabled>point</option>
        <option v-for="[name, place] in named" :key="name" :value="place">{{ name }}</option>
      </select>
      <select
        v-if="chosen && point"
        aria-label="Branch"
        :value="chosen.branch"
        @change="chosen = { ...chosen, branch: selected($event) }"
      >
        <option v-for="(_, branch) in point.frequencies" :key="branch" :value="branch">
          branch {{ branch + 1 }}
        </option>
      </select>
    </div>
    <p v-for="warning in phonons.warnings" :key="warning" class="notice">{{ warning }}</p>
  </section>
</template>
