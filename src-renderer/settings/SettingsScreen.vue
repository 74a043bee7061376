<script setup lang="ts">
import DownloadsPanel from '../downloads/DownloadsPanel.vue';
import { useAnswer } from '../shared/requests.ts';
import { themeChoice } from '../shared/theme.ts';
import ClusterPanel from './ClusterPanel.vue';
import DevicesPanel from './DevicesPanel.vue';
import ServicePanel from './ServicePanel.vue';
import TrashList from './TrashList.vue';
import WorkspacePanel from './WorkspacePanel.vue';

const { data: workspace } = useAnswer('GET /workspace', () => ({}));
</script>

<template>
  <div class="screen centred">
    <h1>Settings</h1>
    <section class="card row" role="radiogroup" aria-label="Theme">
      <h2 class="grow">Theme</h2>
      <label
        v-for="(title, name) in { system: 'As the system', light: 'Light', dark: 'Dark' }"
        :key="name"
        class="check"
        ><input v-model="themeChoice" type="radio" name="theme" :value="name" />{{ title }}</label
      >
    </section>
    <DownloadsPanel />
    <TrashList />
    <ServicePanel />
    <ClusterPanel />
    <DevicesPanel />
    <WorkspacePanel v-if="workspace" :folder="workspace.folder" />
  </div>
</template>
