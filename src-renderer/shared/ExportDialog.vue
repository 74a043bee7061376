<script setup lang="ts">
import { ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { ExportFormat } from '../../src-main/formats/write/export-formats.ts';
import { saveExport, type Sent } from './api.ts';
import { showName } from './format.ts';
import ModalDialog from './ModalDialog.vue';
import { useNotices } from './notices.ts';
import { remembered } from './remembered.ts';

const { request, labels = [] } = defineProps<{
  what: string;
  request: Omit<Sent<'POST /exports'>, 'format'> | Omit<Sent<'POST /structures/export'>, 'format'>;
  labels?: readonly string[];
}>();

const FORMATS: Record<ExportFormat, [title: string, about: string]> = {
  csv: ['CSV', 'A table of ids, formulas and labels, for a spreadsheet'],
  cif: ['CIF', 'A file for each crystal, with partial occupancies'],
  extxyz: ['Extended XYZ', 'One file with every structure and label'],
  poscar: ['POSCAR', 'A file for each crystal, for VASP'],
  json: ['pymatgen JSON', 'A file for each structure, with partial occupancies'],
  'ase-db': ['ASE database', 'One file with every structure and label'],
  'id-prop': ['id_prop.csv folder', 'CIF files and one label, as CGCNN reads them'],
  vasp: ['VASP', 'Ready folders, with the Materials Project’s settings'],
  espresso: ['Quantum ESPRESSO', 'Ready folders, each with an input for pw.x'],
  lammps: ['LAMMPS', 'A data file for each structure'],
  xtb: ['xtb', 'A coord file for each structure'],
  ams: ['AMS', 'The System block of an input for each structure'],
};

const notices = useNotices();
const format = remembered<ExportFormat>('export-format', 'cif');
const label = ref(labels.at(0));

async function save(): Promise<void> {
  const skipped = await saveExport({
    ...request,
    format: format.value,
    label: format.value === 'id-prop' ? label.value : undefined,
  });
  if (skipped > 0)
    notices.show({
      text: `${counted(skipped, 'structure')} did not fit this format; LEFT-OUT.txt in the zip says why.`,
      isProblem: true,
    });
}
</script>

<template>
  <ModalDialog :title="`Export ${what}`" confirm="Export" :run="save">
    <div class="field" role="radiogroup" aria-label="Format">
      <label v-for="([title, about], name) in FORMATS" :key="name" class="row">
        <input v-model="format" type="radio" name="format" :value="name" />
        <span class="title">{{ title }}</span>
        <span class="small muted">{{ about }}</span>
      </label>
    </div>
    <label v-if="format === 'id-prop' && labels.length > 1" class="row">
      Label
      <select v-model="label">
        <option v-for="name in labels" :key="name" :value="name">{{ showName(name) }}</option>
      </select>
    </label>
    <p class="small muted">Several files come as one zip.</p>
  </ModalDialog>
</template>

<style scoped>
.title {
  width: 140px;
}

.field {
  gap: 7px;
}
</style>
