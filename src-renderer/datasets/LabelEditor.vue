<script setup lang="ts">
import { ref } from 'vue';
import type { LabelColumn } from '../../src-main/store/datasets.ts';
import { api } from '../shared/api.ts';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const { dataset, label } = defineProps<{ dataset: number; label: LabelColumn }>();
const emit = defineEmits<{ done: [] }>();

const workspace = useWorkspace();
const [name, unit] = [ref(label.name), ref(label.unit ?? '')];
const { error, attempt } = useAction();

async function save(): Promise<void> {
  await api('PATCH /datasets/:id/labels/:label', {
    id: dataset,
    label: label.id,
    name: name.value,
    unit: unit.value.trim() || null,
  });
  await workspace.refreshDatasets();
  emit('done');
}
</script>

<template>
  <form class="field small" @submit.prevent="attempt(save)" @keydown.esc="emit('done')">
    <input v-model="name" aria-label="Name" placeholder="Name" required />
    <input v-model="unit" aria-label="Unit" placeholder="Unit, such as eV/atom" />
    <div class="row">
      <button class="quiet">Save</button>
      <button type="button" class="quiet" @click="emit('done')">Cancel</button>
    </div>
    <p v-if="error" role="alert">{{ error }}</p>
  </form>
</template>

<style scoped>
p {
  color: var(--danger);
  line-height: 1.2;
}
</style>
