<script setup lang="ts">
import { ref } from 'vue';
import type { EntryFilter } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import DatasetName from '../shared/DatasetName.vue';
import ModalDialog from '../shared/ModalDialog.vue';

/** `parents` says in words what passes the filter. */
const { dataset, filter } = defineProps<{ dataset: DatasetView; filter: EntryFilter; parents: string }>();

const flow = useImportFlow();
const replace = ref([{ from: '', to: '' }]);
const [into, chargeBalanced] = [ref(`${dataset.name} candidates`.slice(0, 200)), ref(true)];

function start(): Promise<void> {
  const request = {
    dataset: dataset.name,
    filter,
    replace: replace.value,
    chargeBalanced: chargeBalanced.value,
    into: into.value,
  };
  return flow.follow('Make candidates', api('POST /substitutions', request));
}
</script>

<template>
  <ModalDialog title="Make candidates by substitution" confirm="Make candidates" :run="start">
    <p class="muted">
      From the {{ parents }} in the table. Every combination is tried, each cell is rescaled, and duplicates
      are dropped.
    </p>
    <div v-for="(row, index) in replace" :key="index" class="row">
      <label class="row"
        >Replace <input v-model="row.from" class="narrow" placeholder="Sr" maxlength="2" required
      /></label>
      <label class="row grow"
        >by
        <input
          v-model="row.to"
          class="grow"
          placeholder="Ca, Ba, Sr (name it too, to keep it as a choice)"
          required
      /></label>
      <button type="button" class="quiet" :disabled="replace.length === 1" @click="replace.splice(index, 1)">
        Remove
      </button>
    </div>
    <div class="row">
      <button type="button" @click="replace.push({ from: '', to: '' })">Replace another</button>
      <label class="check"
        ><input v-model="chargeBalanced" type="checkbox" />Only those whose charges can balance</label
      >
    </div>
    <DatasetName v-model="into" />
  </ModalDialog>
</template>
