<script setup lang="ts">
import { computed, useId } from 'vue';
import type { Field, FieldValue } from '../../src-main/learn/settings/fields.ts';

/** `fallback` is what holds while the field is empty. */
const { field, fallback = undefined } = defineProps<{ field: Field; fallback?: FieldValue }>();
const model = defineModel<FieldValue | undefined>({ default: undefined });

const id = useId();
const effective = computed((): FieldValue | undefined => model.value ?? fallback ?? field.default);
const choice = computed({ get: () => effective.value, set: (value) => (model.value = value) });
const typed = computed({
  get: () => model.value ?? '',
  set: (value) => (model.value = value === '' ? undefined : value),
});
</script>

<template>
  <div class="field" :class="{ whole: field.kind === 'choices' }">
    <label v-if="field.kind === 'switch'" class="row switch"
      ><input v-model="choice" type="checkbox" />{{ field.title }}</label
    >
    <div v-else-if="field.kind === 'choices'" class="row choices" role="group" :aria-label="field.title">
      <label v-for="option in field.choices" :key="option"
        ><input v-model="choice" type="checkbox" :value="option" /> {{ option }}</label
      >
    </div>
    <template v-else>
      <label :for="id">{{ field.title }}</label>
      <select v-if="field.kind === 'choice'" :id v-model="choice">
        <option v-for="option in field.choices" :key="option">{{ option }}</option>
      </select>
      <input v-else-if="field.kind === 'text'" :id v-model="typed" :placeholder="String(effective ?? '')" />
      <input
        v-else
        :id
        v-model="typed"
        type="number"
        :step="field.kind === 'integer' ? 1 : 'any'"
        :placeholder="String(fallback ?? field.default ?? '')"
      />
    </template>
    <span class="small muted">{{ field.description }}</span>
  </div>
</template>

<style scoped>
.switch {
  gap: 3px;
}

.choices {
  flex-wrap: wrap;
  gap: 14px;
}
</style>
