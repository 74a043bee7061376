<script setup lang="ts">
import { computed, ref } from 'vue';
import { siteCount } from '../../src-main/chem/structure.ts';
import type { ForecastView } from '../../src-main/workbench/signals.ts';
import { scaleOver } from '../shared/color-scale.ts';
import { useAnswer } from '../shared/requests.ts';
import { useEntry } from '../structure/open-entry.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';
import TrajectoryPlayer from './TrajectoryPlayer.vue';

const { run, index, view, atoms, name } = defineProps<{
  run: number;
  index: number;
  view: ForecastView;
  atoms: NonNullable<ForecastView['atoms']>;
  name: string;
}>();

const { structure } = useEntry(() => atoms.entry);
const frameOf = (step: number): number => (view.firstStep + step) * atoms.framesPerStep;
const [frame, showsError] = [ref(frameOf(Math.max(...view.aheads) - 1)), ref(false)];
const step = computed((): number => Math.floor(frame.value / atoms.framesPerStep) - view.firstStep);
const { data: across } = useAnswer('GET /runs/:id/comparison', () => ({
  id: run,
  target: index,
  step: step.value,
}));

const quantity = computed((): SiteQuantity | undefined => {
  if (!across.value || !structure.value) return undefined;
  const { actual, predicted } = across.value;
  const values = new Array<number>(siteCount(structure.value)).fill(NaN);
  for (const [node, site] of atoms.sites.entries())
    values[site] = (predicted[node] ?? NaN) - (showsError.value ? (actual[node] ?? NaN) : 0);
  return {
    name: `${showsError.value ? 'error of' : 'forecast'} ${name}`,
    unit: view.unit,
    values,
    scale: scaleOver(values, showsError.value ? 0 : undefined),
  };
});
</script>

<template>
  <section v-if="structure" class="stack" aria-label="Forecast on the atoms">
    <div class="row">
      <h2 class="grow">On the atoms</h2>
      <label class="check"><input v-model="showsError" type="checkbox" />Show the error</label>
    </div>
    <TrajectoryPlayer
      v-model="frame"
      class="player"
      :entry="atoms.entry"
      :first="structure"
      :from="frameOf(0)"
      :to="frameOf(view.steps)"
      :quantity
    />
  </section>
</template>

<style scoped>
.player {
  height: 480px;
}
</style>
