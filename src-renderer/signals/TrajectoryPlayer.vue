<script setup lang="ts">
import { useRafFn } from '@vueuse/core';
import { computed, ref, shallowRef, watch } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import { extent } from '../../src-main/base/statistics.ts';
import { siteCount, type Structure } from '../../src-main/chem/structure.ts';
import type { RunView } from '../../src-main/workbench/run-view.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { forceArrows, momentArrows } from '../viewer/calculation-arrows.ts';
import { type PickedAtom, useDisplay } from '../viewer/display.ts';
import { wrappedPositions } from '../viewer/scene-model.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import { FrameSource, type PlayedFrame } from './frame-source.ts';
import RunCurves from './RunCurves.vue';

/** Plays the frames from `from` up to `to`, counted from 0. With `run`, it has arrows and curves. */
const {
  entry,
  first,
  from = 0,
  to,
  quantity = undefined,
  run = undefined,
} = defineProps<{
  entry: number;
  first: Structure;
  from?: number;
  to: number;
  quantity?: SiteQuantity;
  run?: RunView;
}>();
const frame = defineModel<number>({ required: true });

const sites = siteCount(first);
const source = new FrameSource(entry, first, (run?.largestForces ?? run?.moments) !== undefined);
const [isPlaying, rate, error] = [ref(false), ref(to - from < 30 ? 5 : 30), ref<string>()];
/** The scene is built for `still`; while it plays, only the balls move, to `moving`. */
const [still, moving] = [shallowRef(first), shallowRef<Structure>()];
const { display, bonds } = useDisplay(
  () => still.value,
  () => entry,
);
display.beyondCell = false;
const shownBonds = computed(() => (isPlaying.value ? [] : bonds.value));
const [played, picked] = [shallowRef<PlayedFrame>(), shallowRef<readonly PickedAtom[]>([])];

const largestForce = computed(
  () => run?.largestForces && extent(run.largestForces.map((force) => force ?? 0))[1],
);
const arrows = computed(() => {
  const none = new Float32Array(3 * sites).fill(NaN);
  const { forces = none, moments = none } = played.value ?? {};
  return [
    ...(largestForce.value === undefined ? [] : [forceArrows(Float64Array.from(forces), largestForce.value)]),
    ...(run?.moments
      ? momentArrows(run.moments.areCollinear ? moments.subarray(0, sites) : moments, sites, run.moments)
      : []),
  ];
});

function show(own: PlayedFrame): void {
  played.value = own;
  if (isPlaying.value) moving.value = own.structure;
  else [still.value, moving.value] = [own.structure, undefined];
  if (picked.value.length === 0) return;
  const positions = wrappedPositions(own.structure);
  picked.value = picked.value.map(({ site }) => ({ site, position: positions[site] }));
}

function seek(wanted: number): void {
  [isPlaying.value, frame.value] = [false, wanted];
}

watch(
  [frame, isPlaying],
  async ([wanted]) => {
    try {
      const own = await source.at(wanted);
      if (isPlaying.value || frame.value === wanted) show(own);
    } catch (cause) {
      [error.value, isPlaying.value] = [describeError(cause), false];
    }
  },
  { immediate: true },
);

let [start, origin] = [0, 0];
// By the clock, so a slow machine skips frames instead of slowing the run.
const { pause, resume } = useRafFn(
  () =>
    (frame.value =
      from + ((origin + Math.floor(((performance.now() - start) * rate.value) / 1000)) % (to - from))),
  { immediate: false },
);
watch([isPlaying, rate], () => {
  [start, origin] = [performance.now(), frame.value - from];
  (isPlaying.value ? resume : pause)();
});
</script>

<template>
  <StructureViewer
    v-model:picked="picked"
    :display
    :structure="still"
    :moving
    :bonds="shownBonds"
    :quantity
    :arrows
    is-steady
  >
    <ProblemNote :text="error" />
    <RunCurves v-if="run" :run :frame :sites @seek="seek" />
    <div class="row small compact player">
      <button class="primary" @click="isPlaying = !isPlaying">{{ isPlaying ? 'Pause' : 'Play' }}</button>
      <input
        v-model.number="frame"
        class="grow"
        type="range"
        :min="from"
        :max="to - 1"
        aria-label="Frame"
        @pointerdown="isPlaying = false"
      />
      <span class="number count">Frame {{ frame + 1 }} of {{ to }}</span>
      <select v-model="rate" aria-label="Speed">
        <option v-for="own in [5, 15, 30, 60, 120]" :key="own" :value="own">{{ own }} a second</option>
      </select>
    </div>
  </StructureViewer>
</template>

<style scoped>
.player {
  padding: 0 12px 10px;
}

.count {
  min-width: 110px;
}

button {
  min-width: 62px;
}
</style>
