<script setup lang="ts">
import { computed, ref, watch, watchEffect } from 'vue';
import { quantile } from '../../src-main/base/statistics.ts';
import type { Grid } from '../../src-main/chem/grid.ts';
import { responseTo } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useLoaded } from '../shared/requests.ts';
import SettledInput from '../shared/SettledInput.vue';
import { isosurface, type Surface } from '../viewer/surfaces.ts';

const { entry, grids } = defineProps<{ entry: number; grids: readonly Omit<Grid, 'values'>[] }>();
const emit = defineEmits<{ surfaces: [surfaces: readonly Surface[]] }>();

const [POSITIVE, NEGATIVE] = ['#e6c229', '#3aa6d9'];

/** At first the surface encloses the points that are not in this share of the smallest. */
const FIRST_SHARE = 0.9;

const [chosen, isShown, level] = [ref(0), ref(true), ref<number>()];
const { data: grid, error } = useLoaded(
  () => [entry, chosen.value],
  async (): Promise<Grid> => {
    const [facts, response] = [
      grids[chosen.value],
      await responseTo('GET /entries/:id/grids/:grid', { id: entry, grid: chosen.value }),
    ];
    return { ...facts, values: new Float32Array(await response.arrayBuffer()) };
  },
);
const sizes = computed(() => grid.value?.values.map(Math.abs).sort());
const share = computed((): number => {
  const place = sizes.value?.findIndex((size) => size >= Math.abs(level.value ?? 0)) ?? 0;
  return place < 0 ? 1 : place / (sizes.value?.length ?? 1);
});

function enclose(wanted: number): void {
  level.value = sizes.value && Number(quantile(sizes.value, wanted).toPrecision(3));
}

function typed({ target }: Event): number {
  return (target as HTMLInputElement).valueAsNumber || 0;
}

watch(sizes, () => enclose(FIRST_SHARE));
watchEffect(() => {
  const [own, size] = [isShown.value && grid.value, Math.abs(level.value ?? 0)];
  emit(
    'surfaces',
    own && size > 0 ? [isosurface(own, size, POSITIVE), isosurface(own, -size, NEGATIVE)] : [],
  );
});
</script>

<template>
  <div class="row small compact isosurface" role="group" aria-label="Isosurface">
    <label class="check"><input v-model="isShown" type="checkbox" />Isosurface of</label>
    <select v-model="chosen" aria-label="Quantity">
      <option v-for="({ name }, place) in grids" :key="name" :value="place">{{ name }}</option>
    </select>
    <input
      class="grow"
      type="range"
      min="0.01"
      max="0.999"
      step="0.001"
      aria-label="Tightness"
      :value="share"
      @change="enclose(typed($event))"
    />
    <label class="check"
      >at
      <SettledInput
        class="narrow"
        type="number"
        step="any"
        aria-label="Level"
        :value="level"
        @change="level = typed($event)"
      />
      {{ grid?.unit }}</label
    >
    <ProblemNote :text="error" />
  </div>
</template>

<style scoped>
.isosurface {
  padding: 0 12px 8px;
}
</style>
