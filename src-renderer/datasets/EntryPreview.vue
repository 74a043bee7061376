<script setup lang="ts">
import { refDebounced } from '@vueuse/core';
import { toRef } from 'vue';
import { RouterLink } from 'vue-router';
import MoleculeDrawing from '../molecules/MoleculeDrawing.vue';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { useEntry } from '../structure/open-entry.ts';
import { useDisplay } from '../viewer/display.ts';
import StructureCanvas from '../viewer/StructureCanvas.vue';

/** A molecule is drawn flat, since its conformer takes a moment to make. */
const { id, isMolecule } = defineProps<{ id: number | undefined; isMolecule?: boolean }>();

/** The pointer passes over many rows on its way. */
const SETTLE_MS = 120;

const settled = refDebounced(
  toRef(() => id),
  SETTLE_MS,
);
const { entry, structure } = useEntry(() => (isMolecule ? undefined : settled.value));
const { display, bonds } = useDisplay(() => structure.value, structure);
</script>

<template>
  <aside class="card field preview" aria-label="Preview">
    <MoleculeDrawing
      v-if="isMolecule && settled !== undefined"
      :entry="settled"
      name="the molecule pointed at"
      :width="260"
      :height="260"
    />
    <template v-else-if="entry && structure">
      <RouterLink class="clipped" :to="`/structures/${entry.entry}`"
        ><ChemicalFormula :formula="entry.formula" />
        <span class="small muted">&ensp;{{ entry.id }}</span></RouterLink
      >
      <StructureCanvas :structure :display :bonds small />
    </template>
    <p v-else class="empty small">Point at a structure to see it here.</p>
  </aside>
</template>

<style scoped>
.preview {
  flex: 0 0 clamp(240px, 25%, 440px);
  padding: 8px 12px;
}
</style>
