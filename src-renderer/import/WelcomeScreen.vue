<script setup lang="ts">
import { computed, ref } from 'vue';
import { RouterLink } from 'vue-router';
import { loadRows } from '../datasets/rows-first.ts';
import GenerateDialog from '../graphs/GenerateDialog.vue';
import { api } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { useNotices } from '../shared/notices.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { recentStructures } from '../structure/recent-structures.ts';
import ChooseButton from './ChooseButton.vue';
import { useImportFlow } from './import-flow.ts';

const [flow, notices, workspace] = [useImportFlow(), useNotices(), useWorkspace()];
const recent = computed(() =>
  recentStructures.value.filter(({ dataset }) => workspace.datasets.some(({ id }) => id === dataset)),
);

async function firstExample(dataset: number): Promise<string> {
  const { entries } = await loadRows({ id: dataset, filter: { search: 'SrTiO3' }, offset: 0, limit: 1 });
  return entries.length > 0 ? `/structures/${entries[0].entry}` : `/datasets/${dataset}`;
}

function addSample(sample: 'alloys' | 'textbook', then?: typeof firstExample): Promise<void> {
  return notices.attempt(() => flow.follow('Import', api('POST /imports', { sample }), then));
}

const isGenerating = ref(false);
</script>

<template>
  <div class="screen welcome">
    <header class="stack">
      <h1>From crystals to predictions, without code</h1>
      <p class="muted">
        Drop in a structure to see at once how stable it is. Import many with labels, or
        <RouterLink to="/fetch">fetch them</RouterLink>, to train a model of your own.
      </p>
    </header>
    <section class="card stack drop">
      <h2>Drop files, a folder or an archive anywhere in this window</h2>
      <p class="muted">
        CIF, XYZ, VASP, Quantum ESPRESSO, LAMMPS, ASE, pymatgen, SDF, PDB and more; zip and tar.gz.<br />Labels
        come with the structures, or from a table in CSV, xlsx, JSON or MessagePack.
      </p>
      <div class="row">
        <ChooseButton kind="files" primary>Choose files…</ChooseButton>
        <ChooseButton kind="folder">Choose a folder…</ChooseButton>
      </div>
    </section>
    <div v-if="recent.length > 0" class="row wrap">
      <h2>Recent</h2>
      <RouterLink
        v-for="{ entry, id, formula } in recent"
        :key="entry"
        class="button"
        :title="id"
        :to="`/structures/${entry}`"
        ><ChemicalFormula :formula
      /></RouterLink>
    </div>
    <h2>No data at hand?</h2>
    <div class="columns">
      <section class="card stack">
        <h3>Textbook crystals</h3>
        <p class="muted grow">
          Rock salt, perovskite, spinel, diamond and three dozen more, built from their lattice constants, to
          look at and to predict.
        </p>
        <div class="row">
          <button @click="addSample('textbook', firstExample)">Predict an example</button>
          <button @click="addSample('textbook')">Browse them</button>
        </div>
      </section>
      <section class="card stack">
        <h3>Sample alloys</h3>
        <p class="muted grow">
          600 ordered alloys of six metals, with formation energies from the Sutton–Chen potential:
          <strong>not DFT</strong>. Trains in under a minute.
        </p>
        <div><button @click="addSample('alloys')">Add the sample alloys</button></div>
      </section>
    </div>
    <details class="small">
      <summary>Other kinds of data</summary>
      <p class="muted">
        Drop in tables of SMILES, trajectories, graphs in TU format, a table of edges with one of nodes, or a
        table of values over time with its adjacency matrix.
      </p>
      <button class="quiet" @click="isGenerating = true">Generate a network…</button>
    </details>
    <GenerateDialog v-if="isGenerating" @close="isGenerating = false" />
  </div>
</template>

<style scoped>
.welcome {
  justify-content: safe center;
  gap: 18px;
  padding-inline: max(22px, calc(50% - 390px));
}

h1 {
  font-size: 26px;
}

.drop {
  align-items: center;
  gap: 14px;
  padding: 36px 20px;
  border: 2px dashed var(--line);
  text-align: center;
}

.drop h2 {
  font-size: 16px;
}
</style>
