<script setup lang="ts">
import { ref } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { EntryView } from '../../src-main/workbench/browsing.ts';
import DynamicsDialog from '../dynamics/DynamicsDialog.vue';
import ExportDialog from '../shared/ExportDialog.vue';
import { useNotices } from '../shared/notices.ts';
import PopOver from '../shared/PopOver.vue';
import { useWorkspace } from '../shared/workspace.ts';
import SaveEditDialog from './SaveEditDialog.vue';

/** If `isChanged`, the structure that is `shown` is no longer the entry's. */
const { entry } = defineProps<{
  entry: EntryView;
  shown: Structure;
  isChanged: boolean;
  isInTrash: boolean;
}>();
const emit = defineEmits<{ saved: [] }>();

const [router, workspace, notices] = [useRouter(), useWorkspace(), useNotices()];
const dialog = ref<'export' | 'save' | 'dynamics'>();

async function remove(): Promise<void> {
  const { dataset, id, entry: number } = entry;
  await workspace.remove(id, dataset, [number]);
  await router.push(`/datasets/${dataset}`);
}
</script>

<template>
  <button @click="dialog = 'export'">Export…</button>
  <PopOver title="More" menu>
    <button @click="dialog = 'dynamics'">Molecular dynamics…</button>
    <RouterLink v-if="!isChanged" class="button" :to="`/compare?left=${entry.entry}`">Compare</RouterLink>
    <button v-if="!isChanged && !isInTrash" @click="notices.attempt(remove)">Delete</button>
  </PopOver>
  <button v-if="isChanged" class="primary" @click="dialog = 'save'">Save as new…</button>
  <ExportDialog
    v-if="dialog === 'export'"
    :what="entry.id"
    :request="
      isChanged
        ? { id: `${formulaOf(shown)}-from-${entry.id}`.slice(0, 200), structure: toPlainStructure(shown) }
        : { entries: [entry.entry] }
    "
    @close="dialog = undefined"
  />
  <DynamicsDialog v-if="dialog === 'dynamics'" :structure="shown" @close="dialog = undefined" />
  <SaveEditDialog
    v-if="dialog === 'save'"
    :structure="shown"
    :parent="entry.id"
    @saved="emit('saved')"
    @close="dialog = undefined"
  />
</template>
