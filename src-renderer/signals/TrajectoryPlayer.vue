<script setup lang="ts">
import { useRafFn } from '@vueuse/core';
import { computed, ref, shallowRef, watch } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useDisplay } from '../viewer/display.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import { FrameSource } from './frame-source.ts';

/** Plays the frames from `from` up to `to`, counted from 0. */
const {
  entry,
  first,
  from = 0,
  to,
  quantity = undefined,
} = defineProps<{ entry: number; first: Structure; from?: number; to: number; quantity?: SiteQuantity }>();
const frame = defineModel<number>({ required: true });

const source = new FrameSource(entry, first);
const [isPlaying, rate, error] = [ref(false), ref(30), ref<string>()];
/** The scene is built for `still`; while it plays, only the balls move, to `moving`. */
const [still, moving] = [shallowRef(first), shallowRef<Structure>()];
const { display, bonds } = useDisplay(
  () => still.value,
  () => entry,
);
display.beyondCell = false;
const shownBonds = computed(() => (isPlaying.value ? [] : bonds.value));

watch(
  [frame, isPlaying],
  async ([wanted]) => {
    try {
      const structure = await source.at(wanted);
      if (isPlaying.value) moving.value = structure;
      else if (frame.value === wanted) [still.value, moving.value] = [structure, undefined];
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
  <StructureViewer :display :structure="still" :moving :bonds="shownBonds" :quantity>
    <ProblemNote :text="error" />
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
