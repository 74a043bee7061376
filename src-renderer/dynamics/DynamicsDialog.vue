<script setup lang="ts">
import { reactive } from 'vue';
import { useRouter } from 'vue-router';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { crystalLattice, type Structure, toPlainStructure } from '../../src-main/chem/structure.ts';
import type { Conditions } from '../../src-main/simulate/dynamics.ts';
import { api } from '../shared/api.ts';
import DatasetName from '../shared/DatasetName.vue';
import ModalDialog from '../shared/ModalDialog.vue';
import PotentialSelect from '../shared/PotentialSelect.vue';
import { useWorkspace } from '../shared/workspace.ts';
import { useVerdictChoices } from '../verdict/use-verdict.ts';
import { ENSEMBLE_TITLES } from './ensembles.ts';

const { structure } = defineProps<{ structure: Structure }>();

const [router, workspace, isCrystal] = [useRouter(), useWorkspace(), crystalLattice(structure) !== null];
const form = reactive({
  ensemble: 'nvt' as Conditions['ensemble'],
  temperature: 300,
  pressure: 0,
  picoseconds: 2,
  // Bonds to hydrogen swing in about 10 fs.
  timeStep: structure.species.some(([{ atomicNumber }]) => atomicNumber === 1) ? 0.5 : 1,
  every: 10,
  width: 10,
  seed: 0,
  dataset: 'Dynamics',
  potential: useVerdictChoices().potential.value,
});

async function start(): Promise<void> {
  const id = `${formulaOf(structure).slice(0, 150)}-${form.ensemble}-${form.temperature}K`;
  const { entry } = await api('POST /dynamics', { ...form, id, structure: toPlainStructure(structure) });
  await workspace.refreshDatasets();
  await router.push(`/entries/${entry}`);
}
</script>

<template>
  <ModalDialog title="Molecular dynamics" confirm="Start" :run="start">
    <div class="fields">
      <label class="field"
        >Hold
        <select v-model="form.ensemble">
          <option
            v-for="(title, name) in ENSEMBLE_TITLES"
            :key="name"
            :value="name"
            :disabled="name === 'npt' && !isCrystal"
          >
            {{ title }}
          </option>
        </select>
      </label>
      <label class="field"
        >{{ form.ensemble === 'nve' ? 'First temperature' : 'Temperature' }} (K)
        <input v-model="form.temperature" type="number" step="any" min="1" max="20000" required
      /></label>
      <label v-if="form.ensemble === 'npt'" class="field"
        >Pressure (GPa) <input v-model="form.pressure" type="number" step="any" min="-50" max="1000" required
      /></label>
      <label class="field"
        >Duration (ps) <input v-model="form.picoseconds" type="number" step="any" min="0.001" required
      /></label>
      <label v-if="isCrystal" class="field"
        >Repeat the cell to at least (Å)
        <input v-model="form.width" type="number" step="any" min="0" max="100" required
      /></label>
    </div>
    <details>
      <summary>More settings</summary>
      <div class="fields">
        <label class="field"
          >Time step (fs)
          <input v-model="form.timeStep" type="number" step="any" min="0.01" max="10" required
        /></label>
        <label class="field"
          >Steps between frames <input v-model="form.every" type="number" min="1" required
        /></label>
        <label class="field">Seed <input v-model="form.seed" type="number" required /></label>
        <label class="field">Potential <PotentialSelect v-model="form.potential" /></label>
        <DatasetName v-model="form.dataset" />
      </div>
    </details>
  </ModalDialog>
</template>
