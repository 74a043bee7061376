<script setup lang="ts">
import { RouterView } from 'vue-router';
import DropTarget from '../import/DropTarget.vue';
import ImportDialog from '../import/ImportDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useWorkspace } from '../shared/workspace.ts';
import SideBar from './SideBar.vue';

const workspace = useWorkspace();
void workspace.connect();
</script>

<template>
  <div class="app">
    <SideBar />
    <main>
      <ProblemNote class="offline" :text="workspace.connectionError" />
      <RouterView v-if="workspace.isLoaded" />
    </main>
    <ImportDialog />
    <DropTarget />
  </div>
</template>

<style scoped>
.app {
  display: grid;
  grid-template: 100vh / 216px minmax(0, 1fr);
}

.offline {
  position: fixed;
  z-index: 5;
  inset: 12px 12px auto 228px;
}
</style>
