<script setup lang="ts">
import DownloadsPanel from '../downloads/DownloadsPanel.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer } from '../shared/requests.ts';
import { themeChoice } from '../shared/theme.ts';
import ClusterPanel from './ClusterPanel.vue';
import ServicePanel from './ServicePanel.vue';
import TrashList from './TrashList.vue';
import WorkspacePanel from './WorkspacePanel.vue';

const { data: workspace } = useAnswer('GET /workspace', () => ({}));
const { data: report, error } = useAnswer('GET /devices', () => ({}));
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
    <section class="card stack">
      <h2>Devices</h2>
      <ProblemNote :text="error" />
      <p v-if="!report && !error" class="muted" role="status">Testing each device…</p>
      <table v-if="report">
        <thead>
          <tr>
            <th>Device</th>
            <th>State</th>
            <th>What was found</th>
            <th class="number">Self-test (structures/s)</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ device, usable, detail, rate } in report.devices" :key="device">
            <td>{{ device }}</td>
            <td :class="usable ? 'good' : 'muted'">
              {{ device === report.auto ? 'Chosen by auto' : usable ? 'Usable' : 'Unusable' }}
            </td>
            <td>{{ detail }}</td>
            <td class="number">{{ rate?.toFixed(0) ?? '–' }}</td>
          </tr>
        </tbody>
      </table>
      <p class="small muted">
        A run takes the fastest device that passes the self-test, and never a GPU that the CPU imitates. To
        choose another, open Device in the training form.
      </p>
    </section>
    <WorkspacePanel v-if="workspace" :folder="workspace.folder" />
  </div>
</template>

<style scoped>
.good {
  white-space: nowrap;
}
</style>
