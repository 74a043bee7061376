<script setup lang="ts">
import { ref } from 'vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { remembered } from '../shared/remembered.ts';
import { useAnswer } from '../shared/requests.ts';
import TabList from '../shared/TabList.vue';
import AddressPanel from './AddressPanel.vue';
import KeyForm from './KeyForm.vue';
import PubChemPanel from './PubChemPanel.vue';
import SearchForm from './SearchForm.vue';

const tab = remembered('fetch-tab', 'Materials Project');
const keyChanges = ref(0);
const { data: sources, error } = useAnswer(
  'GET /sources',
  () => ({}),
  () => keyChanges.value,
);
</script>

<template>
  <div class="screen centred">
    <h1>Fetch</h1>
    <TabList
      v-model="tab"
      :tabs="['Materials Project', 'OPTIMADE', 'PubChem', 'Web address']"
      label="Sources"
    />
    <ProblemNote :text="error" />
    <template v-if="sources">
      <KeyForm v-if="tab === 'Materials Project'" :sources @changed="keyChanges++" />
      <PubChemPanel v-if="tab === 'PubChem'" />
      <AddressPanel v-else-if="tab === 'Web address'" :known="sources.publicDatasets" />
      <SearchForm v-else :sources :is-mp="tab === 'Materials Project'" />
    </template>
  </div>
</template>
