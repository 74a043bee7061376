<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { speciesName } from '../../src-main/chem/composition.ts';
import { completeLattice } from '../../src-main/chem/lattice.ts';
import { siteCount, speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { norm, subtract, UNIT_VECTORS, vectorAt } from '../../src-main/chem/vector.ts';
import type { ScaledArrows } from './arrows.ts';
import AxesMark from './AxesMark.vue';
import { CrystalMeshes, type SiteColors } from './crystal-meshes.ts';
import {
  atomLabels,
  type Display,
  hasPerspective,
  MOST_DRAWN_SITES,
  parseMiller,
  type PickedAtom,
  showsAxes,
  style,
} from './display.ts';
import { labelSprites, surfaceMeshes } from './extra-meshes.ts';
import { placeShapes, type Shape } from './overlay.ts';
import { bondsAmong, findPolyhedra } from './polyhedra.ts';
import { buildSceneModel, movedScene } from './scene-model.ts';
import { FIRST_VIEW, Stage, type View } from './stage.ts';
import { latticePlanes, type Surface } from './surfaces.ts';

const {
  structure,
  display,
  bonds,
  siteColors = undefined,
  describeSite = undefined,
  shapes = undefined,
  surfaces = undefined,
  moving = undefined,
  arrows = undefined,
  isSteady,
  small,
  waits,
} = defineProps<{
  structure: Structure;
  display: Display;
  bonds: readonly Bond[];
  siteColors?: SiteColors;
  /** What to say of a site beside its name. */
  describeSite?: (site: number) => string;
  /** Rings and the like, drawn between the atoms. */
  shapes?: readonly Shape[];
  surfaces?: readonly Surface[];
  /** The same atoms elsewhere. The balls go there, and nothing is built anew. */
  moving?: Structure;
  arrows?: readonly ScaledArrows[];
  /** The structure is a frame of a run, so the camera stays when it changes. */
  isSteady?: boolean;
  /** Without the axes and the labels. */
  small?: boolean;
  /** Holds the first picture back for a moment: without a GPU, drawing it freezes the rest of the page. */
  waits?: boolean;
}>();
const picked = defineModel<readonly PickedAtom[]>('picked', { default: () => [] });

const TURNS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-0.15, 0],
  ArrowRight: [0.15, 0],
  ArrowUp: [0, 0.15],
  ArrowDown: [0, -0.15],
};
const ZOOMS: Partial<Record<string, number>> = { '+': 1.2, '=': 1.2, '-': 1 / 1.2 };

const LONGEST_WAIT_MS = 1000;

/** Four atoms make a dihedral angle. */
const MOST_PICKED = 4;

const canvas = useTemplateRef('canvas');
const stage = shallowRef<Stage>();
const lacksWebGl = ref(false);
const view = shallowRef(FIRST_VIEW);
const hovered = ref<{ site: number; x: number; y: number }>();
let meshes: CrystalMeshes | undefined;
let pressedAt = [0, 0];

const cell = computed(() =>
  structure.pbc.includes(true) ? completeLattice(structure.lattice, structure.pbc) : undefined,
);
const polyhedra = computed(() =>
  style.value === 'polyhedra' ? findPolyhedra(structure, bonds, [...display.hidden]) : undefined,
);
const model = computed(() => {
  const { repeats, beyondCell, hidden } = display;
  const fits = siteCount(structure) * repeats[0] * repeats[1] * repeats[2] <= MOST_DRAWN_SITES;
  return buildSceneModel(structure, polyhedra.value ? bondsAmong(polyhedra.value, structure, bonds) : bonds, {
    repeats: fits ? [...repeats] : undefined,
    beyondCell,
    hidden: [...hidden],
  });
});

const moved = computed(() => moving && movedScene(model.value, moving));

function start(): void {
  try {
    if (canvas.value !== null) stage.value ??= new Stage(canvas.value, (turned) => (view.value = turned));
  } catch {
    lacksWebGl.value = true;
  }
}

onMounted(() => setTimeout(start, waits ? LONGEST_WAIT_MS : 0));
// After the next frame, which shows what was waited for.
watch(
  () => waits,
  () => requestAnimationFrame(() => setTimeout(start, 50)),
);
onBeforeUnmount(() => stage.value?.dispose());

function addExtras(own: CrystalMeshes): void {
  const [{ repeats }, miller] = [model.value, parseMiller(display.plane)];
  const planes =
    cell.value && miller && !structure.pbc.includes(false)
      ? [latticePlanes(cell.value, repeats, miller)]
      : [];
  for (const surface of [...planes, ...(surfaces ?? [])])
    own.attach(surfaceMeshes(surface, cell.value ?? UNIT_VECTORS, repeats));
  const textOf = (site: number): string =>
    `${speciesName(speciesAt(structure, site))}${atomLabels.value === 'site' ? site + 1 : ''}`;
  if (atomLabels.value !== 'none' && !small && !moving)
    own.attach(labelSprites(model.value, textOf, own.radiusOf.bind(own)));
}

watch(
  [stage, model, style, () => shapes, () => surfaces, () => display.plane, atomLabels],
  (_, [stageBefore, before]) => {
    if (stage.value === undefined) return;
    hovered.value = undefined;
    meshes = new CrystalMeshes(structure, model.value, style.value, polyhedra.value);
    if (shapes) meshes.addShapes(placeShapes(model.value, shapes));
    addExtras(meshes);
    meshes.paint(siteColors);
    const hasSameBlock = stageBefore !== undefined && before.repeats.join() === model.value.repeats.join();
    stage.value.show(meshes, model.value, {
      isSteady: isSteady && hasSameBlock,
      hasArrows: Boolean(arrows?.length),
    });
  },
);
watch(
  () => siteColors,
  () => {
    meshes?.paint(siteColors);
    stage.value?.redraw();
  },
);
watch([stage, model, moved, style, () => arrows], () => {
  if (moved.value) meshes?.move(moved.value);
  stage.value?.showArrows(arrows ?? [], moved.value ?? model.value, style.value !== 'ball and stick');
});
watch([stage, picked, style], () => stage.value?.highlight(picked.value));
watch([stage, hasPerspective], () => stage.value?.setPerspective(hasPerspective.value));

function hover({ offsetX: x, offsetY: y, buttons }: PointerEvent): void {
  const atom = buttons === 0 ? stage.value?.atomAt(x, y) : undefined;
  hovered.value = atom === undefined ? undefined : { site: model.value.sites[atom], x, y };
}

function pick({ offsetX: x, offsetY: y }: MouseEvent): void {
  if (Math.hypot(x - pressedAt[0], y - pressedAt[1]) > 4) return;
  const atom = stage.value?.atomAt(x, y);
  if (atom === undefined) {
    picked.value = [];
    return;
  }
  const position = vectorAt(model.value.positions, atom);
  const others = picked.value.filter((other) => norm(subtract(other.position, position)) > 1e-3);
  picked.value =
    others.length < picked.value.length
      ? others
      : [...others, { site: model.value.sites[atom], position }].slice(-MOST_PICKED);
}

function lookAlong(axis?: number): void {
  const axes = cell.value ?? [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  stage.value?.look(axis === undefined ? FIRST_VIEW : { toEye: axes[axis], up: axes[[2, 0, 1][axis]] });
  stage.value?.zoom();
}

function press(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [angles, zoom, axis] = [TURNS[event.key], ZOOMS[event.key], ['a', 'b', 'c'].indexOf(event.key)];
  if (angles !== undefined) stage.value?.turn(...angles);
  else if (zoom !== undefined) stage.value?.zoom(zoom);
  else if (axis >= 0 || event.key === 'r') lookAlong(axis >= 0 ? axis : undefined);
  else if (event.key === 'Escape') picked.value = [];
  else return;
  event.preventDefault();
}

defineExpose({
  view,
  lacksWebGl,
  lookAlong,
  look: (wanted: View): void => stage.value?.look(wanted),
  picture: (longerSide: number): Promise<Blob | null> | undefined => stage.value?.picture(longerSide),
});
</script>

<template>
  <div class="stage">
    <p v-if="lacksWebGl" class="empty">
      The 3D view needs WebGL, which is not available here. Everything else works.
    </p>
    <template v-else>
      <canvas
        ref="canvas"
        tabindex="0"
        role="img"
        :aria-label="`3D view of ${counted(model.sites.length, 'atom')} and ${counted(model.bonds.length / 2, 'bond')}`"
        @pointerdown="pressedAt = [$event.offsetX, $event.offsetY]"
        @pointermove="hover"
        @pointerleave="hovered = undefined"
        @click="pick"
        @keydown="press"
      />
      <AxesMark v-if="showsAxes && !small" class="axes" :view :cell />
      <p
        v-if="hovered"
        class="tip small"
        role="tooltip"
        :style="{ left: `min(${hovered.x + 14}px, 55%)`, top: `${hovered.y + 16}px` }"
      >
        {{ speciesName(speciesAt(structure, hovered.site)) }}, site {{ hovered.site + 1
        }}{{ describeSite?.(hovered.site) }}
      </p>
    </template>
  </div>
</template>

<style scoped>
.stage {
  position: relative;
  display: grid;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}

canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-offset: -3px;
  cursor: grab;
}

.axes {
  position: absolute;
  bottom: 0;
  left: 4px;
  pointer-events: none;
}

.tip {
  position: absolute;
  padding: 3px 8px;
  border-radius: 5px;
  background: var(--text);
  color: var(--surface);
  pointer-events: none;
}
</style>
