<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { listed } from '../../src-main/base/text.ts';
import { api } from '../shared/api.ts';
import JobProgress from '../shared/JobProgress.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { useLoaded } from '../shared/requests.ts';
import { isActive, useWorkspace } from '../shared/workspace.ts';
import ChooseButton from './ChooseButton.vue';
import { isTable, suggestedName, topNames } from './chosen-files.ts';
import { useImportFlow } from './import-flow.ts';
import ImportOutcome from './ImportOutcome.vue';

const flow = useImportFlow();
const workspace = useWorkspace();
const [route, router] = [useRoute(), useRouter()];
const dialog = useTemplateRef('dialog');
const name = ref('');

const endedJob = computed((): number | undefined =>
  flow.job && !isActive(flow.job) ? flow.job.id : undefined,
);
const { data: report } = useLoaded(
  () => endedJob.value,
  () => (endedJob.value === undefined ? undefined : api.importReport(endedJob.value)),
);
const isKnown = computed((): boolean =>
  workspace.datasets.some((dataset) => dataset.name === name.value.trim()),
);

watch(
  () => [flow.isOpen, flow.jobId === undefined],
  () => {
    if (!flow.isOpen) {
      dialog.value?.close();
      return;
    }
    // A table alone can only be meant for the dataset on the screen.
    const shown = workspace.datasets.find(({ id }) => route.path === `/datasets/${id}`);
    name.value =
      flow.into ??
      (topNames(flow.chosen).every(isTable) ? shown?.name : undefined) ??
      suggestedName(flow.chosen);
    dialog.value?.showModal();
  },
);

watch(report, async (outcome) => {
  if (!outcome) return;
  if (flow.isOpen && outcome.dataset !== null) await router.push(`/datasets/${outcome.dataset}`);
  // A clean import needs no report. Any other is shown, even if the user hid the progress.
  flow.isOpen = outcome.imported === 0 || outcome.failed.length + outcome.warnings.length > 0;
});
</script>

<template>
  <dialog ref="dialog" class="card" aria-labelledby="import-title" @close="flow.isOpen = false">
    <form v-if="flow.isOpen" class="stack" @submit.prevent="flow.start(name)">
      <h1 id="import-title">Import</h1>
      <template v-if="flow.jobId === undefined">
        <div class="row">
          <p class="grow chosen">{{ listed(topNames(flow.chosen), 4) }}</p>
          <ChooseButton kind="files">Add files…</ChooseButton>
        </div>
        <label class="field">
          Dataset
          <input v-model="name" list="dataset-names" required autofocus maxlength="200" />
          <span class="small muted">{{
            isKnown ? 'The files are added to this dataset.' : 'A new dataset is made.'
          }}</span>
        </label>
        <datalist id="dataset-names">
          <option v-for="dataset in workspace.datasets" :key="dataset.id" :value="dataset.name" />
        </datalist>
        <progress v-if="flow.isBusy" :value="flow.uploadShare" aria-label="Upload" />
        <ProblemNote :text="flow.error" />
        <div class="row buttons">
          <button type="button" @click="flow.isOpen = false">Cancel</button>
          <button class="primary" :disabled="flow.isBusy">Import</button>
        </div>
      </template>
      <template v-else-if="endedJob === undefined">
        <JobProgress v-if="flow.job" :job="flow.job" />
        <div class="row buttons">
          <button type="button" @click="api.stopJob(flow.jobId, 'cancel')">Stop</button>
          <button type="button" @click="flow.isOpen = false">Hide</button>
        </div>
      </template>
      <template v-else>
        <ProblemNote :text="flow.job?.error" />
        <ImportOutcome v-if="report" :report />
        <div class="row buttons">
          <button type="button" class="primary" @click="flow.isOpen = false">Done</button>
        </div>
      </template>
    </form>
  </dialog>
</template>

<style scoped>
dialog {
  width: 560px;
  padding: 20px 22px;
  color: inherit;
  box-shadow: 0 12px 40px #0004;
}

dialog::backdrop {
  background: #0006;
}

.chosen {
  overflow-wrap: anywhere;
}

.buttons {
  justify-content: flex-end;
}
</style>
