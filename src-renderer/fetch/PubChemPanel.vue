<script setup lang="ts">
import { ref, shallowRef } from 'vue';
import { useRouter } from 'vue-router';
import type { Compound, LookupKind } from '../../src-main/sources/pubchem.ts';
import { api } from '../shared/api.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import CompoundList from './CompoundList.vue';

const KINDS: Record<LookupKind, [title: string, example: string]> = {
  name: ['Name', 'terephthalic acid'],
  smiles: ['SMILES', 'OC(=O)c1ccccc1'],
  inchikey: ['InChIKey', '27 characters'],
  formula: ['Formula', 'C8H6O4'],
};

const [router, workspace] = [useRouter(), useWorkspace()];
const { isBusy, error, attempt } = useAction();
const [kind, text] = [ref<LookupKind>('name'), ref('')];
const compounds = shallowRef<Compound[]>();

async function add(cid: number): Promise<void> {
  const { entry } = await api('POST /compounds/:id/import', { id: cid, dataset: 'PubChem' });
  await workspace.refreshDatasets();
  await router.push(`/structures/${entry}`);
}
</script>

<template>
  <form
    class="card stack"
    @submit.prevent="attempt(async () => (compounds = await api('POST /compounds/search', { kind, text })))"
  >
    <div class="row">
      <select v-model="kind" aria-label="Look up by">
        <option v-for="([title], name) in KINDS" :key="name" :value="name">{{ title }}</option>
      </select>
      <input v-model="text" class="grow" aria-label="Compound" :placeholder="KINDS[kind][1]" required />
      <button class="primary" :disabled="isBusy">Look up</button>
    </div>
    <p class="small muted">
      No key is needed. To look up a structure that you have, open it and choose About.
    </p>
    <ProblemNote :text="error" />
    <CompoundList v-if="compounds" v-slot="{ compound }" :compounds>
      <button type="button" :disabled="isBusy" @click="attempt(() => add(compound.cid))">Open in 3D</button>
    </CompoundList>
  </form>
</template>
