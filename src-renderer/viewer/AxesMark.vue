<script setup lang="ts">
import { computed } from 'vue';
import type { Lattice } from '../../src-main/chem/lattice.ts';
import { dotRows, normalised, orthonormalFrame, UNIT_VECTORS } from '../../src-main/chem/vector.ts';
import type { View } from './stage.ts';

/** Without a cell, it shows x, y and z. */
const { view, cell } = defineProps<{ view: View; cell: Lattice | undefined }>();

const COLORS = ['#d1495b', '#2a9d78', '#3b76e0'];

const arms = computed(() =>
  (cell ?? UNIT_VECTORS)
    .map((vector, axis) => {
      const [depth, up, left] = dotRows(orthonormalFrame(view.toEye, view.up), normalised(vector));
      return { name: (cell ? 'abc' : 'xyz')[axis], color: COLORS[axis], x: -left, y: -up, depth };
    })
    .sort((a, b) => a.depth - b.depth),
);
</script>

<template>
  <svg viewBox="-42 -42 84 84" width="84" height="84" aria-hidden="true">
    <g v-for="{ name, color, x, y } in arms" :key="name">
      <line :x2="25 * x" :y2="25 * y" :stroke="color" stroke-width="2.5" stroke-linecap="round" />
      <text :x="34 * x" :y="34 * y + 4" text-anchor="middle">{{ name }}</text>
    </g>
  </svg>
</template>

<style scoped>
text {
  fill: var(--text);
  font-size: 12px;
  font-style: italic;
}
</style>
