<script setup lang="ts">
import { computed } from 'vue';
import { cellParameters } from '../../src-main/chem/lattice.ts';
import type { DatasetView, EntryView } from '../../src-main/workbench/browsing.ts';
import { showName, showValue } from '../shared/format.ts';

const { entry, dataset } = defineProps<{ entry: EntryView; dataset: DatasetView | undefined }>();

const facts = computed((): [string, string][] => {
  const { sites, ordered, pbc, spaceGroup, spaceGroupSymbol, volume, minDistance } = entry.facts;
  const { lattice } = entry.structure;
  const cell = lattice && pbc.includes(true) ? cellParameters(lattice) : undefined;
  const rows: [string, string | false | undefined][] = [
    ['Sites', `${sites}${ordered ? '' : ', disordered'}`],
    [
      'Periodic along',
      pbc.includes(false) && (['a', 'b', 'c'].filter((_, axis) => pbc[axis]).join(', ') || 'no axis'),
    ],
    [
      'Space group',
      spaceGroup !== null &&
        `${spaceGroupSymbol?.replace(/_(\d)/g, (_, digit: string) => '₀₁₂₃₄₅'[Number(digit)]) ?? ''} (${spaceGroup})`,
    ],
    ['a, b, c', cell && `${cell.lengths.map((length) => length.toFixed(3)).join(', ')} Å`],
    ['α, β, γ', cell?.angles.map((angle) => `${showValue(angle)}°`).join(', ')],
    ['Volume', volume !== null && showValue(volume, 'Å³')],
    ['Shortest distance', minDistance !== null && showValue(minDistance, 'Å')],
    ['Source', entry.source],
  ];
  return rows.flatMap(([name, text]) => (text ? [[name, text]] : []));
});

function unitOf(name: string): string | null {
  return dataset?.labels.find((label) => label.name === name)?.unit ?? null;
}
</script>

<template>
  <section class="card stack" aria-label="Structure">
    <h2>Structure</h2>
    <dl class="facts">
      <template v-for="[name, text] in facts" :key="name">
        <dt class="short">{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
  </section>
  <section v-if="entry.labels.length > 0" class="card stack" aria-label="Labels">
    <h2>Labels</h2>
    <dl class="facts">
      <template v-for="[name, value] in entry.labels" :key="name">
        <dt>{{ showName(name) }}</dt>
        <dd>{{ showValue(value, unitOf(name)) }}</dd>
      </template>
    </dl>
  </section>
</template>

<style scoped>
.short {
  white-space: nowrap;
}
</style>
