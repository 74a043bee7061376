<script setup lang="ts">
import { reactive, watch } from 'vue';
import { addAtom, slab, withCell } from '../../src-main/chem/building.ts';
import { element } from '../../src-main/chem/elements.ts';
import { cellParameters } from '../../src-main/chem/lattice.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { combineRows, determinant, vectorAt } from '../../src-main/chem/vector.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import type { Edit } from './edit-history.ts';
import { type BuildingEdit, millerIndices, oneElement } from './typed-values.ts';

const { structure, kind } = defineProps<{ structure: Structure; kind: BuildingEdit }>();
const emit = defineEmits<{ edit: [edit: Edit] }>();

const { error, attempt } = useAction();
const form = reactive({
  symbol: '',
  place: [0, 0, 0],
  cell: [10, 10, 10, 90, 90, 90],
  miller: '1 0 0',
  thickness: 10,
  vacuum: 15,
  shift: 0,
});
const cellOf = (): Structure['lattice'] =>
  structure.pbc.includes(true) && structure.lattice && determinant(structure.lattice) !== 0
    ? structure.lattice
    : null;

watch(
  () => structure,
  () => {
    const own = cellOf();
    if (own === null) return;
    const { lengths, angles } = cellParameters(own);
    form.cell = [...lengths, ...angles].map((value) => Number(value.toFixed(5)));
  },
  { immediate: true },
);

const EDITS: Record<BuildingEdit, () => Edit> = {
  'Add an atom'() {
    const [number, place, cell] = [oneElement(form.symbol), vectorAt(form.place, 0), cellOf()];
    return {
      title: `added ${element(number).symbol}`,
      structure: addAtom(structure, number, cell ? combineRows(cell, place) : place),
      needsRelaxing: true,
    };
  },
  'Set the cell': () => ({
    title: 'set the cell',
    structure: withCell(structure, { lengths: vectorAt(form.cell, 0), angles: vectorAt(form.cell, 1) }),
  }),
  'Cut a slab'() {
    const miller = millerIndices(form.miller);
    return { title: `(${miller.join(' ')}) slab`, structure: slab(structure, { ...form, miller }) };
  },
};

function apply(): Promise<void> {
  emit('edit', EDITS[kind]());
  return Promise.resolve();
}
</script>

<template>
  <form class="stack compact" @submit.prevent="attempt(apply)">
    <div v-if="kind === 'Add an atom'" class="numbers four">
      <label class="field"
        >Element <input v-model="form.symbol" placeholder="Li" maxlength="2" required
      /></label>
      <label v-for="(name, axis) in 'xyz'" :key="name" class="field"
        >{{ name }} ({{ cellOf() ? 'cells' : 'Å' }})
        <input v-model="form.place[axis]" type="number" step="any" required
      /></label>
    </div>
    <div v-else-if="kind === 'Set the cell'" class="numbers">
      <label v-for="(name, place) in 'abcαβγ'" :key="name" class="field"
        >{{ name }} ({{ place < 3 ? 'Å' : '°' }})
        <input v-model="form.cell[place]" type="number" step="any" min="0.5" max="1000" required
      /></label>
    </div>
    <template v-else>
      <div class="numbers two">
        <label class="field">Miller indices <input v-model="form.miller" required /></label>
        <label class="field"
          >Thickness (Å) <input v-model="form.thickness" type="number" step="any" min="0.1" required
        /></label>
        <label class="field"
          >Vacuum (Å) <input v-model="form.vacuum" type="number" step="any" min="0" max="1000" required
        /></label>
        <label class="field"
          >Cut at (layers) <input v-model="form.shift" type="number" step="any" min="0" max="1" required
        /></label>
      </div>
      <p class="muted">The indices refer to the cell that is shown. About has the conventional cell.</p>
    </template>
    <div class="row ends"><button class="primary">Apply</button></div>
    <ProblemNote :text="error" />
  </form>
</template>

<style scoped>
.numbers {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 6px;
}

.two {
  grid-template-columns: 1fr 1fr;
}

.four {
  grid-template-columns: repeat(4, 1fr);
}
</style>
