<script setup lang="ts">
import { useRefHistory } from '@vueuse/core';
import { computed, ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { fromPlainStructure, siteCount } from '../../src-main/chem/structure.ts';
import { api } from '../shared/api.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showSpaceGroup } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer, useLoaded } from '../shared/requests.ts';
import { useShortcuts } from '../shared/shortcuts.ts';
import SaveEditDialog from '../structure/SaveEditDialog.vue';
import { useVerdict } from '../verdict/use-verdict.ts';
import VerdictCard from '../verdict/VerdictCard.vue';
import { useDisplay } from '../viewer/display.ts';
import StructureViewer from '../viewer/StructureViewer.vue';
import { form, newSite, recipeOf } from './recipe.ts';
import SiteFields from './SiteFields.vue';

const TITLES = { a: 'a (Å)', b: 'b (Å)', c: 'c (Å)', alpha: 'α (°)', beta: 'β (°)', gamma: 'γ (°)' };

const { undo, redo, canUndo, canRedo } = useRefHistory(form, { deep: true });
useShortcuts({ 'ctrl+z': undo, 'ctrl+shift+z': redo, 'ctrl+y': redo });
const { data: chosen, error: groupError } = useLoaded(
  () => form.value.group,
  async () => {
    const name = form.value.group;
    return { name, group: await api('GET /space-group', { spaceGroup: name }) };
  },
);
const group = computed(() => chosen.value?.group);
const { data: built, error } = useAnswer(
  'POST /structures/built',
  () => chosen.value && recipeOf(form.value, chosen.value.group, chosen.value.name),
);
const structure = computed(() => built.value && fromPlainStructure(built.value));
const verdict = useVerdict(
  () => structure.value,
  () => true,
);
const { display, bonds } = useDisplay(() => structure.value, structure);
const isSaving = ref(false);
</script>

<template>
  <div class="screen">
    <header class="row">
      <h1>Build <ChemicalFormula v-if="structure" :formula="formulaOf(structure)" /></h1>
      <span class="muted grow">{{
        structure && `${counted(siteCount(structure), 'site')} in the cell`
      }}</span>
      <button :disabled="!canUndo" @click="undo">Undo</button>
      <button :disabled="!canRedo" @click="redo">Redo</button>
      <button class="primary" :disabled="!structure" @click="isSaving = true">Save and open…</button>
    </header>
    <div class="with-side">
      <StructureViewer v-if="structure" :display :structure :bonds />
      <p v-else class="empty">The crystal appears here once its recipe is complete.</p>
      <div class="stack scrolls">
        <section class="card stack small compact" aria-label="Recipe">
          <div class="row">
            <label class="row grow"
              >Space group <input v-model.lazy="form.group" class="grow" placeholder="Fm-3m, or 225"
            /></label>
            <select
              v-if="group && group.settings.length > 1"
              aria-label="Setting"
              :value="group.setting"
              @change="form.group = `${group.number}:${($event.target as HTMLSelectElement).value}`"
            >
              <option v-for="setting in group.settings" :key="setting" :value="setting">
                setting {{ setting || 'abc' }}
              </option>
            </select>
          </div>
          <template v-if="group">
            <p class="muted">
              {{ showSpaceGroup(group.symbol) }} is number {{ group.number }}, and {{ group.crystalSystem }}.
            </p>
            <div class="constants">
              <label v-for="name in group.constants" :key="name" class="field"
                >{{ TITLES[name] }} <input v-model.lazy="form.cell[name]" type="number" step="any"
              /></label>
            </div>
            <span>Element, Wyckoff position and occupancy</span>
            <SiteFields
              v-for="(_, place) in form.sites"
              :key="place"
              v-model="form.sites[place]"
              :group
              :number="place + 1"
              @remove="form.sites.splice(place, 1)"
            />
            <div><button @click="form.sites.push(newSite('', ''))">Add a site</button></div>
          </template>
          <ProblemNote :text="groupError ?? error" />
        </section>
        <VerdictCard v-if="structure" :structure :live="verdict" unwatched />
      </div>
    </div>
    <SaveEditDialog v-if="isSaving && structure" :structure @close="isSaving = false" />
  </div>
</template>

<style scoped>
.constants {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 6px;
}
</style>
