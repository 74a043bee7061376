<script setup lang="ts">
import { ref, useTemplateRef, watch } from 'vue';
import { BYTE_ORDER_MARK, csvLine } from '../../src-main/base/csv.ts';
import { colorOn } from '../shared/color-scale.ts';
import ColorBar from '../shared/ColorBar.vue';
import { showFixed } from '../shared/format.ts';
import { saveBlob } from '../shared/http.ts';
import { useAnswer } from '../shared/requests.ts';

const { entry, names } = defineProps<{ entry: number; names: readonly string[] }>();

const SCALE = { low: -1, high: 1, isDiverging: true };

const canvas = useTemplateRef('canvas');
const pointed = ref('');
const { data: rows } = useAnswer('GET /entries/:id/correlations', () => ({ id: entry }));

watch([rows, canvas], () => {
  const pen = canvas.value?.getContext('2d');
  if (!pen || !rows.value) return;
  const side = Math.ceil(800 / rows.value.length);
  pen.canvas.width = pen.canvas.height = side * rows.value.length;
  for (const [row, values] of rows.value.entries()) {
    for (const [column, value] of values.entries()) {
      pen.fillStyle = colorOn(SCALE, value ?? NaN);
      pen.fillRect(column * side, row * side, side, side);
    }
  }
});

function point({ offsetX, offsetY }: PointerEvent): void {
  const [row, column] = [offsetY, offsetX].map((offset) =>
    Math.floor((offset / (canvas.value?.clientWidth ?? 1)) * (rows.value?.length ?? 0)),
  );
  pointed.value = `${names[row]} and ${names[column]}: ${showFixed(rows.value?.at(row)?.at(column), 2)}`;
}

function saveData(): void {
  const all = rows.value ?? [];
  const table = [['', ...names.slice(0, all.length)], ...all.map((values, row) => [names[row], ...values])];
  saveBlob(new Blob([BYTE_ORDER_MARK, ...table.map(csvLine)], { type: 'text/csv' }), 'correlations.csv');
}

function savePicture(): void {
  canvas.value?.toBlob((blob) => {
    if (blob !== null) saveBlob(blob, 'correlations.png');
  });
}
</script>

<template>
  <section class="card stack" aria-label="Correlation">
    <div class="row small">
      <h2 class="grow">Correlation between nodes</h2>
      <button class="quiet" aria-label="PNG of the correlations" @click="savePicture">PNG</button>
      <button class="quiet" aria-label="CSV of the correlations" @click="saveData">CSV</button>
    </div>
    <canvas
      ref="canvas"
      role="img"
      :aria-label="`Correlations of ${rows?.length ?? 0} nodes`"
      @pointermove="point"
      @pointerleave="pointed = ''"
    />
    <div class="row small">
      <ColorBar :scale="SCALE" title="Pearson’s r" />
      <span class="grow clipped">{{
        pointed || (rows && rows.length < names.length ? `The first ${rows.length} nodes` : '')
      }}</span>
    </div>
  </section>
</template>

<style scoped>
canvas {
  align-self: center;
  width: min(100%, 380px);
  aspect-ratio: 1;
}
</style>
