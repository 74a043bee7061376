<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { UserError } from '../../src-main/base/errors.ts';
import { Random } from '../../src-main/base/random.ts';
import { MOST_BUILT_SITES } from '../../src-main/chem/building.ts';
import { compositionOf, speciesName } from '../../src-main/chem/composition.ts';
import { element } from '../../src-main/chem/elements.ts';
import { pureSpecies, siteCount, speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { replaceSpecies, substitute } from '../../src-main/chem/substitution.ts';
import {
  nearlyCubicMatrix,
  perturb,
  removeSites,
  rotate,
  strain,
  supercell,
  swapAxes,
  translateSites,
} from '../../src-main/chem/transforms.ts';
import {
  determinant,
  type Mat3,
  UNIT_VECTORS,
  type Vec3,
  vectorAt,
  vectorOf,
} from '../../src-main/chem/vector.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { showCell } from '../shared/format.ts';
import { useAction } from '../shared/requests.ts';
import type { PickedAtom } from '../viewer/display.ts';
import BuildingForm from './BuildingForm.vue';
import type { Edit } from './edit-history.ts';
import { BUILDING_EDITS, type BuildingEdit, oneElement } from './typed-values.ts';

const { structure, picked } = defineProps<{ structure: Structure; picked: readonly PickedAtom[] }>();
const emit = defineEmits<{ edit: [edit: Edit] }>();

const ALSO_CALLED: Partial<Record<string, string>> = {
  'Substitute the picked atoms': ' (a dopant)',
  'Remove the picked atoms': ' (a vacancy)',
};

const { error, attempt } = useAction();
const kind = ref<keyof typeof EDITS | BuildingEdit>('Substitute an element');
const building = computed(() => BUILDING_EDITS.find((name) => name === kind.value));
const form = reactive({
  from: 0,
  to: '',
  rescale: true,
  vector: [0, 0, 0],
  fractional: false,
  distance: 0.05,
  degrees: 90,
  axis: 2,
  matrix: '2 2 2',
  length: 10,
});
const elements = computed(() => [...compositionOf(structure).keys()]);
const sites = computed(() => new Set(picked.map(({ site }) => site)));
const needsAtoms = computed((): boolean => /atoms$/.test(kind.value) && kind.value !== 'Perturb all atoms');
const pickedNames = computed((): string =>
  [...sites.value].map((site) => `${speciesName(speciesAt(structure, site))} ${site + 1}`).join(', '),
);

watch(elements, () => (form.from = elements.value.includes(form.from) ? form.from : elements.value[0]), {
  immediate: true,
});
watch(kind, () => ([form.vector, error.value] = [[0, 0, 0], undefined]));

function newElement(): number {
  return oneElement(form.to);
}

function typedVector(): Vec3 {
  return vectorOf((axis) => form.vector[axis] || 0);
}

function repeated(matrix: Mat3 | undefined): Edit {
  if (
    matrix === undefined ||
    Math.abs(determinant(matrix)) * siteCount(structure) > MOST_BUILT_SITES ||
    matrix.flat().some((entry) => Math.abs(entry) > 100)
  )
    throw new UserError(
      'That needs a crystal, and a supercell of at most 20,000 atoms. Display shows larger ones.',
    );
  return {
    title: `supercell of ${Math.abs(Math.round(determinant(matrix)))} cells`,
    structure: supercell(structure, matrix),
    keepsCrystal: true,
  };
}

const EDITS = {
  'Substitute an element': (): Edit => ({
    title: `${element(form.from).symbol} → ${element(newElement()).symbol}`,
    structure: substitute(structure, new Map([[form.from, newElement()]]), form.rescale),
    needsRelaxing: true,
  }),
  'Substitute the picked atoms': (): Edit => ({
    title: `${pickedNames.value} → ${element(newElement()).symbol}`,
    structure: replaceSpecies(structure, (site) =>
      sites.value.has(site) ? pureSpecies(newElement()) : speciesAt(structure, site),
    ),
    needsRelaxing: true,
  }),
  'Remove the picked atoms': (): Edit => ({
    title: `removed ${pickedNames.value}`,
    structure: removeSites(structure, sites.value),
    needsRelaxing: true,
  }),
  'Move the picked atoms': (): Edit => ({
    title: `moved ${pickedNames.value}`,
    structure: translateSites(
      structure,
      sites.value,
      typedVector(),
      form.fractional ? 'fractional' : 'cartesian',
    ),
  }),
  'Strain the cell': (): Edit => ({
    title: `strained by ${typedVector().join(', ')}%`,
    structure: strain(
      structure,
      vectorOf((axis) => 1 + typedVector()[axis] / 100),
    ),
  }),
  'Perturb all atoms': (): Edit => ({
    title: `perturbed by ${form.distance} Å`,
    structure: perturb(structure, new Random(Date.now() % 2 ** 31), form.distance),
  }),
  Rotate: (): Edit => ({
    title: `rotated by ${form.degrees}°`,
    structure: rotate(structure, UNIT_VECTORS[form.axis], form.degrees),
    keepsCrystal: true,
  }),
  'Swap two axes': (): Edit => ({
    title: 'swapped axes',
    structure: swapAxes(structure, (form.axis + 1) % 3, (form.axis + 2) % 3),
    keepsCrystal: true,
  }),
  Supercell: (): Edit => {
    const numbers = form.matrix
      .trim()
      .split(/[\s,;x×]+/)
      .map(Number);
    if (![3, 9].includes(numbers.length) || !numbers.every(Number.isInteger))
      throw new UserError('Type three whole numbers, or the nine of a matrix.');
    const flat = numbers.length === 9 ? numbers : [numbers[0], 0, 0, 0, numbers[1], 0, 0, 0, numbers[2]];
    return repeated([vectorAt(flat, 0), vectorAt(flat, 1), vectorAt(flat, 2)]);
  },
  'Nearly cubic supercell': (): Edit =>
    repeated(nearlyCubicMatrix(structure, { leastLength: form.length, mostSites: MOST_BUILT_SITES })),
};

function apply(): Promise<void> {
  emit('edit', EDITS[kind.value as keyof typeof EDITS]());
  return Promise.resolve();
}
</script>

<template>
  <div class="stack compact what-if">
    <select v-model="kind" aria-label="Change">
      <option v-for="name in [...Object.keys(EDITS), ...BUILDING_EDITS]" :key="name" :value="name">
        {{ name }}{{ ALSO_CALLED[name] }}
      </option>
    </select>
    <p v-if="needsAtoms" class="muted">
      {{ pickedNames || 'Click atoms in the viewer, or pick them in the Sites tab.' }}
    </p>
    <BuildingForm v-if="building" :key="building" :kind="building" :structure @edit="emit('edit', $event)" />
    <form v-else class="row" @submit.prevent="attempt(apply)">
      <select v-if="kind === 'Substitute an element'" v-model="form.from" aria-label="Element to replace">
        <option v-for="number in elements" :key="number" :value="number">{{ element(number).symbol }}</option>
      </select>
      <label v-if="kind.startsWith('Substitute')" class="row"
        >by
        <input
          v-model="form.to"
          class="symbol"
          aria-label="New element"
          placeholder="K"
          maxlength="2"
          required
      /></label>
      <label
        v-if="kind === 'Substitute an element'"
        class="check"
        title="Guess the new cell from the atoms’ radii, as a start for relaxing"
        ><input v-model="form.rescale" type="checkbox" />Rescale</label
      >
      <template v-if="kind === 'Move the picked atoms' || kind === 'Strain the cell'">
        <input
          v-for="(name, axis) in kind === 'Strain the cell' || form.fractional ? 'abc' : 'xyz'"
          :key="name"
          v-model="form.vector[axis]"
          class="grow"
          type="number"
          step="any"
          :min="kind === 'Strain the cell' ? -50 : -100"
          max="100"
          :aria-label="`Along ${name}`"
          :title="`Along ${name}`"
        />
        <span v-if="kind === 'Strain the cell'">%</span>
        <select v-else v-model="form.fractional" aria-label="Unit">
          <option :value="false">Å</option>
          <option :value="true">cells</option>
        </select>
      </template>
      <label v-if="kind === 'Perturb all atoms'" class="row"
        >by
        <input v-model="form.distance" class="narrow" type="number" step="any" min="0" max="2" required />
        Å</label
      >
      <label v-if="kind === 'Rotate'" class="row"
        >by <input v-model="form.degrees" class="narrow" type="number" step="any" required />° about</label
      >
      <select v-if="kind === 'Rotate' || kind === 'Swap two axes'" v-model="form.axis" aria-label="Axis">
        <option
          v-for="(name, axis) in kind === 'Rotate' ? ['x', 'y', 'z'] : ['y and z', 'z and x', 'x and y']"
          :key="name"
          :value="axis"
        >
          {{ name }}
        </option>
      </select>
      <input
        v-if="kind === 'Supercell'"
        v-model="form.matrix"
        class="grow"
        aria-label="Repeats, or a matrix"
        required
      />
      <label v-if="kind === 'Nearly cubic supercell'" class="row"
        >at least
        <input v-model="form.length" class="narrow" type="number" step="any" min="1" max="100" required />
        Å</label
      >
      <button class="primary apply" :disabled="needsAtoms && sites.size === 0">Apply</button>
    </form>
    <p v-if="structure.pbc.includes(true)" class="muted">
      Cell: <output aria-label="Cell">{{ showCell(structure) }}</output>
    </p>
    <ProblemNote :text="error" />
  </div>
</template>

<style scoped>
.what-if {
  font-size: 13px;
}

.symbol {
  width: 48px;
}

.apply {
  margin-left: auto;
}
</style>
