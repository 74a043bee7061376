<script setup lang="ts">
import { reactive } from 'vue';
import { speciesName } from '../../src-main/chem/composition.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import ModalDialog from '../shared/ModalDialog.vue';

const { entry, name } = defineProps<{
  entry: number;
  name: string;
  first: Structure;
  quantities: readonly string[];
}>();

const flow = useImportFlow();
const order = reactive({
  dataset: `${name} signal`,
  quantity: 'displacement',
  element: '',
  cutoff: 3.5,
  bondLength: 3,
  changing: false,
});

function make(): Promise<void> {
  return flow.follow(
    'Make a signal',
    api('POST /entries/:id/signal', { id: entry, ...order, element: order.element || undefined }),
  );
}
</script>

<template>
  <ModalDialog title="Make a signal" confirm="Make" :run="make">
    <p class="muted">A quantity on each atom, on the graph of its neighbours, to forecast.</p>
    <label class="field"
      >Quantity
      <select v-model="order.quantity">
        <option v-for="own in quantities" :key="own">{{ own }}</option>
      </select>
    </label>
    <label v-if="order.quantity === 'coordination'" class="field"
      >Longest bond (Å) <input v-model="order.bondLength" type="number" step="any" required
    /></label>
    <label class="field"
      >Atoms
      <select v-model="order.element">
        <option value="">all</option>
        <option v-for="own in first.species.map(speciesName)" :key="own">{{ own }}</option>
      </select>
    </label>
    <label class="field"
      >Longest edge (Å) <input v-model="order.cutoff" type="number" step="any" required
    /></label>
    <label class="check"
      ><input v-model="order.changing" type="checkbox" />Find the neighbours anew in each frame</label
    >
    <label class="field">New dataset <input v-model="order.dataset" required maxlength="200" /></label>
  </ModalDialog>
</template>
