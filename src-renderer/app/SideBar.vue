<script setup lang="ts">
import { RouterLink, useRoute } from 'vue-router';
import { MAIN_SCREENS } from '../../src-main/desktop/main-screens.ts';
import { useWorkspace } from '../shared/workspace.ts';
import JobsTray from './JobsTray.vue';
import logo from './logo.svg';

const emit = defineEmits<{ shortcuts: [] }>();

const workspace = useWorkspace();
const route = useRoute();
</script>

<template>
  <nav aria-label="Main">
    <div class="row brand"><img :src="logo" alt="" width="26" height="26" /> Latticework</div>
    <RouterLink
      v-for="{ title, path } in MAIN_SCREENS"
      :key="path"
      class="list-link"
      :class="{ current: route.path.startsWith(`${path}/`) }"
      :to="path"
      >{{ title }}</RouterLink
    >

    <h2 class="small muted">Datasets</h2>
    <div class="datasets">
      <RouterLink
        v-for="{ id, name, entries } in workspace.datasets"
        :key="id"
        class="list-link"
        :to="`/datasets/${id}`"
        :title="name"
      >
        <span class="row">
          <span class="grow clipped">{{ name }}</span>
          <span class="small muted">{{ entries.toLocaleString('en-US') }}</span>
        </span>
      </RouterLink>
      <p v-if="workspace.datasets.length === 0" class="small muted none">None yet: drop a file anywhere.</p>
    </div>

    <JobsTray />
    <div class="row aids">
      <RouterLink class="button quiet small" to="/help">Help</RouterLink>
      <button class="quiet small" @click="emit('shortcuts')">Shortcuts</button>
    </div>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  gap: 2px;
  padding: 14px 10px;
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--surface);
}

.brand {
  margin: 2px 8px 14px;
  font-size: 16px;
  font-weight: 650;
}

h2 {
  margin: 16px 10px 4px;
}

.none {
  padding: 0 10px;
}

.datasets {
  flex: 1;
  min-height: 70px;
  overflow-y: auto;
}

.aids {
  margin: 4px 3px -6px;
}
</style>
