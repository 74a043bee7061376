<script setup lang="ts">
// What the files leave open: the elements of numeric types, and the units of LAMMPS.
import { onUnmounted, ref, watch } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import { counted } from '../../src-main/base/text.ts';
import { asksForUnits, readOptionsOf, type TypedReadOptions } from '../../src-main/formats/read-options.ts';
import type { ImportReport } from '../../src-main/store/jobs.ts';

/** Milliseconds. "C" may be the start of "Cl". */
const TYPING_PAUSE = 300;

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
    const messages = report ? [...report.warnings, ...report.failed.map(({ reason }) => reason)] : [];
    asksUnits.value ||= messages.some(asksForUnits);
  },
  { immediate: true },
);

function answer(change: TypedReadOptions): void {
  answers.value = { ...answers.value, ...change };
  emit('answered');
}

/** Empty if there is none. */
function faultIn(elements: string): string {
  try {
    const named = readOptionsOf({ elements }).elements?.length ?? 0;
    return named < types.value ? `Give ${counted(types.value, 'element symbol')}.` : '';
  } catch (error) {
    return describeError(error);
  }
}

let pause: number | undefined;
onUnmounted(() => {
  clearTimeout(pause);
});

function typeElements(event: Event): void {
  const input = event.target as HTMLInputElement;
  const fault = faultIn(input.value);
  input.setCustomValidity(fault);
  clearTimeout(pause);
  answers.value = { ...answers.value, elements: fault === '' ? input.value : undefined };
  if (fault === '') pause = window.setTimeout(answer, TYPING_PAUSE, {});
}

const valueOf = (event: Event): string => (event.target as HTMLSelectElement).value;
</script>

<template>
  <label v-if="types > 0" class="field">
    <span>The atoms have {{ counted(types, 'numeric type') }}. Which elements are they, in order?</span>
    <input
      required
      spellcheck="false"
      aria-label="Elements of the atom types"
      :placeholder="types === 1 ? 'For example Cu' : `${types} symbols, for example Si, O`"
      @input="typeElements"
      @keydown.enter.prevent="($event.target as HTMLInputElement).reportValidity()"
    />
  </label>
  <label v-if="asksUnits" class="field">
    <span>Which units did LAMMPS use? Without them, the forces are left out.</span>
    <select
      aria-label="LAMMPS units"
      @change="answer({ lammpsUnits: (valueOf($event) || undefined) as keyof typeof UNITS | undefined })"
    >
      <option value="">Not known</option>
      <option v-for="(text, name) in UNITS" :key="name" :value="name">{{ text }}</option>
    </select>
  </label>
</template>
