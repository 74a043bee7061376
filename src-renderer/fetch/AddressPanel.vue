<script setup lang="ts">
import { ref } from 'vue';
import type { PublicDataset } from '../../src-main/sources/download.ts';
import { useImportFlow } from '../import/import-flow.ts';
import { api } from '../shared/api.ts';
import DatasetName from '../shared/DatasetName.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';

defineProps<{ known: readonly PublicDataset[] }>();

const flow = useImportFlow();
const { error, attempt } = useAction();
const [address, dataset] = [ref(''), ref('Download')];

function start(url: string, name: string): Promise<void> {
  return attempt(() => flow.follow('Download', api('POST /imports', { paths: [url], dataset: name })));
}
</script>

<template>
  <form class="card stack" @submit.prevent="start(address.trim(), dataset)">
    <label class="field"
      >Address of a file or an archive
      <input v-model="address" type="url" pattern="https?://.*" placeholder="https://…" required
    /></label>
    <DatasetName v-model="dataset" />
    <ProblemNote :text="error" />
    <div class="row ends"><button class="primary">Download and import</button></div>
  </form>
  <section class="card stack">
    <h2>Well-known datasets</h2>
    <table>
      <tbody>
        <tr v-for="{ name, about, url } in known" :key="name">
          <th scope="row">{{ name }}</th>
          <td>{{ about }}</td>
          <td class="number">
            <button class="quiet" :title="url" :aria-label="`Download ${name}`" @click="start(url, name)">
              Download
            </button>
          </td>
        </tr>
      </tbody>
    </table>
    <p class="small muted">Each comes from its authors’ own site, under their terms.</p>
  </section>
</template>
