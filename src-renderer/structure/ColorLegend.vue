<script setup lang="ts">
import { compositionOf } from '../../src-main/chem/composition.ts';
import { element } from '../../src-main/chem/elements.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { showSigned } from '../shared/format.ts';
import { DIVERGING_GRADIENT, elementColor } from '../viewer/colors.ts';

/** With a `range`, atoms are coloured by influence from −range to +range. */
defineProps<{ structure: Structure; range: number | undefined; unit: string | null }>();
</script>

<template>
  <div class="legend small" role="group" aria-label="Legend">
    <div v-if="range !== undefined" class="scale">
      <div class="bar" :style="{ background: DIVERGING_GRADIENT }" />
      <div class="row ends">
        <span>{{ showSigned(-range) }} lowers</span>
        <span class="muted">influence{{ unit ? ` (${unit})` : '' }}</span>
        <span>raises {{ showSigned(range) }}</span>
      </div>
    </div>
    <template v-else>
      <span
        v-for="number in compositionOf(structure).keys()"
        :key="number"
        class="row"
        :title="element(number).name"
      >
        <span class="swatch" :style="{ background: elementColor(number) }" />{{ element(number).symbol }}
      </span>
    </template>
  </div>
</template>

<style scoped>
.legend {
  position: absolute;
  inset: auto 14px 12px;
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: 4px 16px;
}

.swatch {
  width: 14px;
  height: 14px;
  border: 1px solid #8886;
  border-radius: 50%;
}

.scale {
  width: min(400px, 100%);
}

.bar {
  height: 10px;
  margin-bottom: 4px;
  border-radius: 5px;
}

.ends {
  justify-content: space-between;
}
</style>
