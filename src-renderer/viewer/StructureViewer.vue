<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { isMetal } from '../../src-main/chem/elements.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import type { SiteColors } from './crystal-meshes.ts';
import { buildSceneModel } from './scene-model.ts';
import { Stage } from './stage.ts';

const { structure, siteColors } = defineProps<{
  structure: Structure;
  siteColors: SiteColors;
  describeSite: (site: number) => string;
}>();

const TURNS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-0.15, 0],
  ArrowRight: [0.15, 0],
  ArrowUp: [0, 0.15],
  ArrowDown: [0, -0.15],
};

const canvas = useTemplateRef('canvas');
const stage = shallowRef<Stage>();
const lacksWebGl = ref(false);
// In a metal every atom has about twelve bonds, and those beyond the cell would bury it.
const beyondCell = ref(!structure.species.every(([{ atomicNumber }]) => isMetal(atomicNumber)));
const hovered = ref<{ site: number; x: number; y: number }>();
const model = computed(() => buildSceneModel(structure, beyondCell.value));

onMounted(() => {
  try {
    if (canvas.value !== null) stage.value = new Stage(canvas.value);
  } catch {
    lacksWebGl.value = true;
  }
});
onBeforeUnmount(() => stage.value?.dispose());

watch([stage, model], () => {
  hovered.value = undefined;
  stage.value?.show(structure, model.value);
  stage.value?.paint(siteColors);
  stage.value?.resetView();
});
watch(
  () => siteColors,
  () => stage.value?.paint(siteColors),
);

function hover({ offsetX: x, offsetY: y, buttons }: PointerEvent): void {
  const site = buttons === 0 ? stage.value?.siteAt(x, y) : undefined;
  hovered.value = site === undefined ? undefined : { site, x, y };
}

function turn({ key }: KeyboardEvent): void {
  const angles = TURNS[key];
  if (angles !== undefined) stage.value?.turn(...angles);
}
</script>

<template>
  <div class="viewer card">
    <p v-if="lacksWebGl" class="muted fallback">
      The 3D view needs WebGL, which is not available here. Everything else works.
    </p>
    <template v-else>
      <canvas
        ref="canvas"
        tabindex="0"
        role="img"
        :aria-label="`3D view of ${counted(model.atoms.length, 'atom')} and ${counted(model.bonds.length, 'bond')}`"
        @pointermove="hover"
        @pointerleave="hovered = undefined"
        @keydown="turn"
      />
      <div class="row tools small">
        <span class="muted grow hint">Drag or use the arrow keys to turn; scroll to zoom</span>
        <label v-if="structure.pbc.includes(true)" class="row"
          ><input v-model="beyondCell" type="checkbox" />Bonds beyond the cell</label
        >
        <button class="quiet" @click="stage?.resetView()">Reset view</button>
      </div>
      <p
        v-if="hovered"
        class="tip small"
        role="tooltip"
        :style="{ left: `${hovered.x + 14}px`, top: `${hovered.y + 14}px` }"
      >
        {{ describeSite(hovered.site) }}
      </p>
    </template>
    <slot />
  </div>
</template>

<style scoped>
.viewer {
  position: relative;
  display: grid;
  padding: 0;
  overflow: hidden;
}

canvas {
  position: absolute;
  top: 34px;
  width: 100%;
  height: calc(100% - 92px);
  outline-offset: -3px;
  cursor: grab;
}

.fallback {
  place-self: center;
}

.tools {
  position: absolute;
  inset: 8px 10px auto 14px;
}

.tools label {
  gap: 2px;
}

.tip {
  position: absolute;
  margin-top: 34px;
  padding: 3px 8px;
  border-radius: 5px;
  background: var(--text);
  color: var(--surface);
  white-space: nowrap;
  pointer-events: none;
}
</style>
