<script setup lang="ts">
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import { api } from '../shared/api.ts';
import DatasetName from '../shared/DatasetName.vue';
import ModalDialog from '../shared/ModalDialog.vue';
import { useWorkspace } from '../shared/workspace.ts';

const { structure, parent = undefined } = defineProps<{ structure: Structure; parent?: string }>();

const emit = defineEmits<{ saved: [] }>();

const [router, workspace] = [useRouter(), useWorkspace()];
const [id, dataset] = [
  ref(`${formulaOf(structure)}-${parent === undefined ? 'built' : `from-${parent}`}`.slice(0, 200)),
  ref('My candidates'),
];

async function save(): Promise<void> {
  const { entry } = await api('POST /entries', {
    dataset: dataset.value,
    id: id.value,
    structure: toPlainStructure(structure),
  });
  await workspace.refreshDatasets();
  emit('saved');
  await router.push(`/structures/${entry}`);
}
</script>

<template>
  <ModalDialog title="Save as a new entry" confirm="Save" :run="save">
    <label class="field">Id <input v-model="id" required maxlength="200" /></label>
    <DatasetName v-model="dataset" />
    <p v-if="parent" class="small muted">The original stays as it is. Its labels are not carried over.</p>
  </ModalDialog>
</template>
