<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { type Bond, pairKey } from '../../src-main/chem/bonds.ts';
import { reciprocal } from '../../src-main/chem/lattice.ts';
import { crystalLattice, siteCount, speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { combineRows, norm } from '../../src-main/chem/vector.ts';
import SettledInput from '../shared/SettledInput.vue';
import {
  atomLabels,
  type Display,
  hasPerspective,
  MOST_DRAWN_SITES,
  parseMiller,
  showsAxes,
} from './display.ts';
import { MOST_LABELS } from './extra-meshes.ts';

const { structure, bonds } = defineProps<{ structure: Structure; bonds: readonly Bond[] }>();
const display = defineModel<Display>({ required: true });

/** Å */
const LONGEST_BOND = 6;
const MOST_REPEATS = 60;

/** Every pair of elements with its longest bond, those that have one first. */
const pairs = computed(() => {
  const numbers = [...new Set(structure.species.map(([{ atomicNumber }]) => atomicNumber))];
  const longest = new Map<number, number>();
  for (const { from, to, vector } of bonds) {
    const code = 1000 * speciesAt(structure, from)[0].atomicNumber + speciesAt(structure, to)[0].atomicNumber;
    longest.set(code, Math.max(longest.get(code) ?? 0, norm(vector)));
  }
  return numbers.flatMap((first, index) =>
    numbers
      .slice(index)
      .map((second) => ({ key: pairKey(first, second), longest: longest.get(1000 * first + second) })),
  );
});
const [lattice, miller] = [
  computed(() => crystalLattice(structure)),
  computed(() => parseMiller(display.value.plane)),
];
const drawnSites = computed((): number =>
  display.value.repeats.reduce((total, count) => total * count, siteCount(structure)),
);

function typed({ target }: Event): number {
  return (target as HTMLInputElement).valueAsNumber;
}

function setLimit(key: string, length: number): void {
  display.value.bondLimits = {
    ...display.value.bondLimits,
    [key]: Number.isNaN(length) ? undefined : Math.min(LONGEST_BOND, Math.max(0, length)),
  };
}
</script>

<template>
  <div class="stack options compact">
    <div v-if="structure.pbc.includes(true)" class="row" role="group" aria-label="Supercell">
      <span class="grow">Supercell</span>
      <SettledInput
        v-for="(name, axis) in ['a', 'b', 'c']"
        :key="name"
        type="number"
        min="1"
        :max="MOST_REPEATS"
        :aria-label="`Cells along ${name}`"
        :disabled="!structure.pbc[axis]"
        :value="display.repeats[axis]"
        @change="display.repeats[axis] = Math.min(MOST_REPEATS, Math.max(1, Math.round(typed($event)) || 1))"
      />
    </div>
    <p v-if="drawnSites > MOST_DRAWN_SITES" class="notice">
      That is more than {{ counted(MOST_DRAWN_SITES, 'atom') }}, so one cell is shown. Choose fewer.
    </p>
    <label v-if="structure.pbc.includes(true)" class="check"
      ><input v-model="display.beyondCell" type="checkbox" />Bonds beyond the cell</label
    >
    <label class="check"><input v-model="hasPerspective" type="checkbox" />Perspective</label>
    <label class="check"><input v-model="showsAxes" type="checkbox" />Axes</label>
    <label class="row"
      ><span class="grow">Atom labels</span>
      <select v-model="atomLabels" :title="`On up to ${MOST_LABELS} atoms`">
        <option value="none">none</option>
        <option value="element">element</option>
        <option value="site">element and number</option>
      </select>
    </label>
    <label v-if="lattice" class="row"
      ><span class="grow">Lattice planes</span>
      <input v-model="display.plane" class="narrow" placeholder="1 1 1"
    /></label>
    <p v-if="lattice && display.plane" class="small muted" role="status">
      {{
        miller
          ? `They are ${(1 / norm(combineRows(reciprocal(lattice), miller))).toFixed(4)} Å apart.`
          : 'Type three Miller indices.'
      }}
    </p>
    <h3>Longest bond (Å)</h3>
    <div class="pairs">
      <label v-for="{ key, longest } in pairs" :key class="row">
        <span class="grow">{{ key }}</span>
        <SettledInput
          type="number"
          min="0"
          :max="LONGEST_BOND"
          step="0.1"
          :placeholder="longest?.toFixed(2) ?? 'none'"
          :value="display.bondLimits[key]"
          @change="setLimit(key, typed($event))"
        />
      </label>
    </div>
    <p class="small muted">An empty field is automatic; 0 draws no bond.</p>
  </div>
</template>

<style scoped>
.options {
  width: 300px;
  font-size: 13px;
}

input[type='number'] {
  width: 68px;
}

.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 4px 18px;
}
</style>
