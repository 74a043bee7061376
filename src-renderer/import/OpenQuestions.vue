<script setup lang="ts">
// What the files leave open: the elements of numeric types, and the units of LAMMPS.
import { ref, watch } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { TypedReadOptions } from '../../src-main/formats/read-options.ts';
import type { ImportReport } from '../../src-main/store/jobs.ts';

const { preview } = defineProps<{ preview: ImportReport | undefined }>();
const answers = defineModel<TypedReadOptions>({ required: true });
const emit = defineEmits<{ answered: [] }>();

const UNITS = {
  metal: 'metal (eV, Å)',
  real: 'real (kcal/mol, Å)',
  si: 'si',
  cgs: 'cgs',
  electron: 'electron',
  micro: 'micro',
  nano: 'nano',
} satisfies Record<NonNullable<TypedReadOptions['lammpsUnits']>, string>;

// A question stays once it has been asked, so that its answer can be changed.
const [types, asksUnits] = [ref(0), ref(false)];
watch(
  () => preview,
  (report) => {
    types.value =
      report?.failed.reduce((most, failure) => Math.max(most, failure.types ?? 0), types.value) ??
      types.value;
    asksUnits.value ||= report?.warnings.some((warning) => warning.includes('--lammps-units')) === true;
  },
  { immediate: true },
);

function answer(change: TypedReadOptions): void {
  answers.value = { ...answers.value, ...change };
  emit('answered');
}

const valueOf = (event: Event): string => (event.target as HTMLInputElement | HTMLSelectElement).value;
</script>

<template>
  <label v-if="types > 0" class="field">
    <span>The atoms have {{ counted(types, 'numeric type') }}. Which elements are they, in order?</span>
    <input
      required
      spellcheck="false"
      aria-label="Elements of the atom types"
      :placeholder="types === 1 ? 'For example Cu' : `${types} symbols, for example Si, O`"
      :pattern="`\\s*[A-Za-z]{1,2}([\\s,;]+[A-Za-z]{1,2}){${types - 1},}[\\s,;]*`"
      :title="`Give ${counted(types, 'element symbol')}.`"
      @input="answers = { ...answers, elements: valueOf($event) }"
      @change="answer({})"
    />
  </label>
  <label v-if="asksUnits" class="field">
    <span>The LAMMPS file does not state its units, which its forces need.</span>
    <select
      aria-label="LAMMPS units"
      @change="answer({ lammpsUnits: (valueOf($event) || undefined) as keyof typeof UNITS | undefined })"
    >
      <option value="">Not known</option>
      <option v-for="(text, name) in UNITS" :key="name" :value="name">{{ text }}</option>
    </select>
  </label>
</template>
