<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import type { Bond } from '../../src-main/chem/bonds.ts';
import { compositionOf, formulaOf, speciesName } from '../../src-main/chem/composition.ts';
import { element } from '../../src-main/chem/elements.ts';
import { measure } from '../../src-main/chem/measurement.ts';
import { speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { colorOn } from '../shared/color-scale.ts';
import ColorBar from '../shared/ColorBar.vue';
import { showFixed, showHeading, showValue } from '../shared/format.ts';
import { saveBlob } from '../shared/http.ts';
import PopOver from '../shared/PopOver.vue';
import ArrowLegend from './ArrowLegend.vue';
import { type ArrowSet, describeArrow, scaleArrows } from './arrows.ts';
import { elementColors } from './colors.ts';
import { STYLES } from './crystal-meshes.ts';
import { type Display, hiddenArrows, type PickedAtom, style } from './display.ts';
import DisplayOptions from './DisplayOptions.vue';
import type { Shape } from './overlay.ts';
import type { SiteQuantity } from './site-quantity.ts';
import StructureCanvas from './StructureCanvas.vue';
import type { Surface } from './surfaces.ts';

/** With a `quantity`, atoms are coloured by it. */
const {
  structure,
  quantity = undefined,
  arrows = [],
  shapes = undefined,
  surfaces = undefined,
  moving = undefined,
} = defineProps<{
  structure: Structure;
  bonds: readonly Bond[];
  quantity?: SiteQuantity;
  arrows?: readonly ArrowSet[];
  /** See StructureCanvas for these. */
  shapes?: readonly Shape[];
  surfaces?: readonly Surface[];
  moving?: Structure;
  isSteady?: boolean;
  waits?: boolean;
}>();
const display = defineModel<Display>('display', { required: true });
const picked = defineModel<readonly PickedAtom[]>('picked', { default: () => [] });

/** 25 cm at 300 dots an inch. */
const PICTURE_PIXELS = 3000;

const canvas = useTemplateRef('canvas');
const elementColor = computed(() => elementColors(structure));
const siteColors = computed(() => quantity?.values.map((value) => colorOn(quantity.scale, value)));
const scaledArrows = computed(() => scaleArrows(arrows, display.value.arrowSteps));
const shownArrows = computed(() =>
  scaledArrows.value.filter(({ name }) => !hiddenArrows.value.includes(name)),
);
const measurement = computed((): string => {
  const { distances, angles, dihedrals } = measure(picked.value.map(({ position }) => position));
  return [
    picked.value.map(({ site }) => `${speciesName(speciesAt(structure, site))} ${site + 1}`).join(' – '),
    distances.map((distance) => `${distance.toFixed(3)} Å`).join(', '),
    angles.map((angle) => `${angle.toFixed(1)}°`).join(', '),
    ...dihedrals.map((angle) => `dihedral ${showFixed(angle, 1)}°`),
    ...(picked.value.length === 1 ? arrows.map((set) => describeArrow(set, picked.value[0].site)) : []),
    picked.value.length === 1 && 'click another atom for the distance',
  ]
    .filter(Boolean)
    .join(' · ');
});

function describeSite(site: number): string {
  return quantity === undefined || Number.isNaN(quantity.values[site])
    ? ''
    : `: ${showValue(quantity.values[site], quantity.unit)}`;
}

function toggle(number: number): void {
  const { hidden } = display.value;
  display.value.hidden = hidden.includes(number)
    ? hidden.filter((other) => other !== number)
    : [...hidden, number];
}

async function savePicture(): Promise<void> {
  const picture = await canvas.value?.picture(PICTURE_PIXELS);
  if (picture) saveBlob(picture, `${formulaOf(structure)}.png`);
}

defineExpose({ canvas });
</script>

<template>
  <section class="viewer card" aria-label="Viewer">
    <div v-if="!canvas?.lacksWebGl" class="row wrap small compact tools">
      <select v-model="style" aria-label="Style">
        <option v-for="name in STYLES" :key="name">{{ name }}</option>
      </select>
      <slot name="tools" />
      <span class="grow" />
      <span class="row views" role="group" aria-label="View">
        <button
          v-for="(name, axis) in structure.pbc.includes(true) ? 'abc' : 'xyz'"
          :key="name"
          :aria-label="`Look along ${name}`"
          :title="`Look along ${name}`"
          @click="canvas?.lookAlong(axis)"
        >
          <i>{{ name }}</i>
        </button>
        <button aria-label="Reset the view" title="Reset the view" @click="canvas?.lookAlong()">↺</button>
      </span>
      <PopOver title="Display"><DisplayOptions v-model="display" :structure :bonds /></PopOver>
      <button title="Save a picture with a transparent background" @click="savePicture">PNG</button>
    </div>
    <StructureCanvas
      ref="canvas"
      v-model:picked="picked"
      :structure
      :display
      :bonds
      :site-colors
      :shapes
      :surfaces
      :moving
      :arrows="shownArrows"
      :is-steady
      :describe-site
      :waits
    />
    <output v-if="picked.length > 0" class="small measurement" aria-label="Measurement">{{
      measurement
    }}</output>
    <div class="row wrap legend small" role="group" aria-label="Legend">
      <ColorBar v-if="quantity" :scale="quantity.scale" :title="showHeading(quantity.name, quantity.unit)" />
      <slot name="legend" />
      <ArrowLegend v-if="!canvas?.lacksWebGl" v-model="display" :sets="scaledArrows" />
      <span class="row wrap elements">
        <button
          v-for="number in compositionOf(structure).keys()"
          :key="number"
          class="row quiet"
          :class="{ hidden: display.hidden.includes(number) }"
          :title="`${display.hidden.includes(number) ? 'Show' : 'Hide'} ${element(number).name.toLowerCase()}`"
          @click="toggle(number)"
        >
          <span v-if="!quantity" class="swatch" :style="{ background: elementColor(number) }" />{{
            element(number).symbol
          }}
        </button>
      </span>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.viewer {
  position: relative;
  display: flex;
  flex-direction: column;
  min-height: 0;
  padding: 0;
  overflow: hidden;
}

.tools {
  gap: 6px;
  padding: 8px 10px;
}

.views,
.elements {
  gap: 2px;
}

.measurement {
  position: absolute;
  top: 46px;
  left: 10px;
  max-width: calc(100% - 20px);
  padding: 3px 9px;
  border-radius: 6px;
  background: var(--warning-wash);
  color: var(--warning);
}

.legend {
  justify-content: center;
  gap: 2px 16px;
  padding: 4px 14px 8px;
}

.legend button {
  gap: 5px;
  color: inherit;
}

.legend .hidden {
  color: var(--muted);
  text-decoration: line-through;
}

.swatch {
  width: 14px;
  height: 14px;
  border: 1px solid #8886;
  border-radius: 50%;
}

.hidden .swatch {
  opacity: 0.25;
}
</style>
