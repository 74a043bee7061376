<script setup lang="ts">
import { computed } from 'vue';
import { cellParameters } from '../../src-main/chem/lattice.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import type { StructureFacts } from '../../src-main/workbench/structure-facts.ts';
import { showSpaceGroup, showValue } from '../shared/format.ts';

const {
  structure,
  facts,
  source = undefined,
} = defineProps<{ structure: Structure; facts: StructureFacts; source?: string }>();

const rows = computed((): [string, string][] => {
  const { sites, ordered, pbc, spaceGroup, spaceGroupSymbol, crystalSystem, volume, density, minDistance } =
    facts;
  const cell = structure.lattice && pbc.includes(true) ? cellParameters(structure.lattice) : undefined;
  const all: [string, string | false | undefined][] = [
    ['Sites', `${sites}${ordered ? '' : ', disordered'}`],
    [
      'Periodic along',
      pbc.includes(false) && (['a', 'b', 'c'].filter((_, axis) => pbc[axis]).join(', ') || 'no axis'),
    ],
    [
      'Space group',
      spaceGroup !== null &&
        `${showSpaceGroup(spaceGroupSymbol ?? '')} (${spaceGroup}), ${crystalSystem ?? ''}`,
    ],
    ['a, b, c', cell && `${cell.lengths.map((length) => length.toFixed(3)).join(', ')} Å`],
    ['α, β, γ', cell?.angles.map((angle) => `${showValue(angle)}°`).join(', ')],
    ['Volume', volume !== null && showValue(volume, 'Å³')],
    ['Density', density !== null && showValue(density, 'g/cm³')],
    ['Shortest distance', minDistance !== null && showValue(minDistance, 'Å')],
    ['Source', source],
  ];
  return all.flatMap(([name, text]) => (text ? [[name, text]] : []));
});
</script>

<template>
  <dl class="facts unbroken">
    <template v-for="[name, text] in rows" :key="name">
      <dt>{{ name }}</dt>
      <dd>{{ text }}</dd>
    </template>
  </dl>
</template>
