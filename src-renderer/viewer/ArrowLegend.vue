<script setup lang="ts">
import { areTooShort, type ScaledArrows } from './arrows.ts';
import { type Display, hiddenArrows } from './display.ts';

defineProps<{ sets: readonly ScaledArrows[] }>();
const display = defineModel<Display>({ required: true });

function toggle(name: string): void {
  const hidden = hiddenArrows.value;
  hiddenArrows.value = hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name];
}
</script>

<template>
  <div v-if="sets.length > 0" class="sets">
    <template v-for="set in sets" :key="set.name">
      <label class="check">
        <input type="checkbox" :checked="!hiddenArrows.includes(set.name)" @change="toggle(set.name)" />
        <svg
          v-for="(color, place) in set.downColor ? [set.color, set.downColor] : [set.color]"
          :key="color"
          viewBox="-8 -8 16 16"
          aria-hidden="true"
        >
          <path
            d="M-8-2H0V-6L8 0 0 6V2H-8Z"
            :fill="color"
            :transform="`rotate(${set.downColor ? 180 * place - 90 : 0})`"
          />
        </svg>
        <span class="name">{{ set.name }}s</span>
      </label>
      <template v-if="!hiddenArrows.includes(set.name)">
        <input
          type="range"
          min="-6"
          max="18"
          title="The length of the arrows"
          :aria-label="`Length of the ${set.name} arrows`"
          :value="display.arrowSteps[set.unit] ?? 0"
          @input="display.arrowSteps[set.unit] = ($event.target as HTMLInputElement).valueAsNumber"
        />
        <span class="muted"
          >1 Å = {{ set.perAngstrom }} {{ set.unit }}{{ areTooShort(set) ? ', too short to see' : '' }}</span
        >
      </template>
    </template>
  </div>
</template>

<style scoped>
.sets {
  display: grid;

  /* Of fixed widths, or a slider would move under the pointer as its scale changes. */
  grid-template-columns: auto 72px 216px;
  align-items: center;
  gap: 0 8px;
  white-space: nowrap;
}

label {
  grid-column: 1;
}

svg {
  width: 13px;
}

.name::first-letter {
  text-transform: uppercase;
}
</style>
