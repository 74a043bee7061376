<script setup lang="ts">
import { ref } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import type { Finding } from '../../src-main/workbench/upkeep.ts';
import { api } from '../shared/api.ts';
import ModalDialog from '../shared/ModalDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAction } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';

const { folder } = defineProps<{ folder: string }>();

const workspace = useWorkspace();
const { isBusy, error, attempt } = useAction();
const dialog = ref<'backup' | 'restore'>();
const [file, newFolder] = [
  ref(`${folder}-${new Date().toISOString().slice(0, 10)}.tar.gz`),
  ref(`${folder}-restored`),
];
const [outcome, findings] = [ref(''), ref<Finding[]>([])];

async function backUp(): Promise<void> {
  const { structures, runs, lost } = await api('POST /workspace/backup', { path: file.value });
  const damage = lost > 0 ? ` ${counted(lost, 'damaged structure')} could not be included.` : '';
  outcome.value = `Wrote ${counted(structures, 'structure')} and ${counted(runs, 'run')} to ${file.value}.${damage}`;
}

async function restore(): Promise<void> {
  await api('POST /workspace/restore', { path: file.value, folder: newFolder.value });
  outcome.value = `Restored. To open it, start Latticework with --workspace ${newFolder.value}`;
}

async function check(repair: boolean): Promise<void> {
  outcome.value = 'Reading everything…';
  findings.value = await api('POST /workspace/check', { repair }).finally(() => (outcome.value = ''));
  if (findings.value.every(({ state }) => state === 'repaired')) outcome.value = 'The workspace is whole.';
  if (repair) await Promise.all([workspace.refreshDatasets(), workspace.refreshRuns()]);
}
</script>

<template>
  <section class="card stack" aria-label="Workspace">
    <div class="row">
      <h2 class="grow">Workspace</h2>
      <button @click="dialog = 'backup'">Back up…</button>
      <button @click="dialog = 'restore'">Restore a backup…</button>
      <button :disabled="isBusy" @click="attempt(() => check(false))">Check</button>
      <button
        v-if="findings.some(({ state }) => state === 'repairable')"
        class="primary"
        :disabled="isBusy"
        @click="attempt(() => check(true))"
      >
        Repair
      </button>
    </div>
    <p>{{ folder }}</p>
    <p class="small muted">
      Every dataset, run and model is in this folder. To use another, start Latticework with --workspace and
      its path.
    </p>
    <ProblemNote :text="error" />
    <p v-for="{ problem, remedy, state } in findings" :key="problem" class="notice">
      {{ problem }} <strong>{{ state }}:</strong> {{ remedy }}
    </p>
    <p v-if="outcome" role="status">{{ outcome }}</p>
    <ModalDialog
      v-if="dialog === 'backup'"
      title="Back up the workspace"
      confirm="Back up"
      :run="backUp"
      @close="dialog = undefined"
    >
      <label class="field">File <input v-model="file" required /></label>
      <p class="small muted">Running jobs can go on meanwhile. Keep a copy on another disk.</p>
    </ModalDialog>
    <ModalDialog
      v-if="dialog === 'restore'"
      title="Restore a backup"
      confirm="Restore"
      :run="restore"
      @close="dialog = undefined"
    >
      <label class="field">File <input v-model="file" required /></label>
      <label class="field">New folder <input v-model="newFolder" required /></label>
      <p class="small muted">The workspace that is open stays as it is.</p>
    </ModalDialog>
  </section>
</template>
