<script setup lang="ts">
import { reactive, ref } from 'vue';
import type { FieldValue } from '../../src-main/learn/settings/fields.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import { useAnswer } from '../shared/requests.ts';
import SettingField from '../training/SettingField.vue';

const flow = useImportFlow();
const { data: fields } = useAnswer('GET /generator-form', () => ({}));
const [values, dataset] = [reactive<Record<string, FieldValue | undefined>>({}), ref('Planted groups')];
</script>

<template>
  <ModalDialog
    title="Generate a network"
    confirm="Generate"
    :run="() => flow.follow('Generate', api('POST /networks', { ...values, dataset }))"
  >
    <label class="field">New dataset <input v-model="dataset" required maxlength="200" /></label>
    <div class="pairs">
      <SettingField v-for="field in fields" :key="field.name" v-model="values[field.name]" :field />
    </div>
  </ModalDialog>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 10px;

  & > :first-child {
    grid-column: 1 / -1;
  }
}
</style>
