<script setup lang="ts">
import { RouterLink, useRoute } from 'vue-router';
import { api } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import { isActive, useWorkspace } from '../shared/workspace.ts';
import logo from './logo.svg';

const workspace = useWorkspace();
const route = useRoute();
</script>

<template>
  <nav aria-label="Main">
    <div class="row brand"><img :src="logo" alt="" width="26" height="26" /> Latticework</div>
    <RouterLink class="list-link" to="/">Import</RouterLink>
    <RouterLink class="list-link" :class="{ current: route.path.startsWith('/training') }" to="/training"
      >Training</RouterLink
    >
    <RouterLink class="list-link" to="/settings">Settings</RouterLink>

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
      <p v-if="workspace.datasets.length === 0" class="small muted none">None yet</p>
    </div>

    <section v-for="job in workspace.jobs.filter(isActive)" :key="job.id" class="job" aria-label="Job">
      <div class="row small">
        <span class="grow clipped" :title="job.title">{{ job.title }}</span>
        <button class="quiet" @click="api.stopJob(job.id, 'pause')">
          {{ job.kind === 'train' ? 'Pause' : 'Stop' }}
        </button>
      </div>
      <JobProgress :job />
    </section>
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

.job {
  padding: 6px 10px 8px;
  border-radius: 8px;
  background: var(--page);
}
</style>
