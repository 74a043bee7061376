<script setup lang="ts">
import { ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { api } from '../shared/api.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction, useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const workspace = useWorkspace();
const { error, attempt } = useAction();
const { data: items } = useAnswer(
  'GET /trash',
  () => ({}),
  () => workspace.revision,
);
const isAsking = ref(false);

async function empty(): Promise<void> {
  await api('DELETE /trash');
  await workspace.refreshDatasets();
}
</script>

<template>
  <section class="card stack" aria-label="Trash">
    <div class="row">
      <h2 class="grow">Trash</h2>
      <button v-if="items?.length" class="quiet" @click="isAsking = true">Empty the trash…</button>
      <span v-else class="muted"
        >Empty. Deleted datasets and structures wait here until you restore them or empty it.</span
      >
    </div>
    <div v-for="{ id, name, entries, isWhole } in items" :key="id" class="row">
      <span class="grow clipped">{{
        isWhole
          ? `The dataset ${name}, with ${counted(entries, 'structure')}`
          : `${counted(entries, 'structure')} from ${name}`
      }}</span>
      <button @click="attempt(() => workspace.restore(id))">Restore</button>
    </div>
    <ProblemNote :text="error" />
    <ModalDialog
      v-if="isAsking"
      title="Empty the trash?"
      confirm="Delete for good"
      :run="empty"
      @close="isAsking = false"
    >
      <p>
        These structures, their labels and their screenings cannot be brought back. Runs and their models
        stay.
      </p>
    </ModalDialog>
  </section>
</template>
