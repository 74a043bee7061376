<script setup lang="ts">
import { listed } from '../../src-main/base/text.ts';
import DatasetName from '../shared/DatasetName.vue';
import JobProgress from '../shared/JobProgress.vue';
import ModalDialog from '../shared/ModalDialog.vue';
import ProblemNote from '../shared/ProblemNote.vue';
import { isActive, stopJob } from '../shared/workspace.ts';
import ChooseButton from './ChooseButton.vue';
import { isTable, topNames } from './chosen-files.ts';
import { useImportFlow } from './import-flow.ts';
import ImportOutcome from './ImportOutcome.vue';
import OpenQuestions from './OpenQuestions.vue';

const flow = useImportFlow();

/** Only tables alone are matched against what the dataset has already. */
async function previewAgain(): Promise<void> {
  if (!flow.isBusy && topNames(flow.chosen).every(isTable)) await flow.startPreview();
}
</script>

<template>
  <ModalDialog :title="flow.title" :run="flow.start" @close="flow.close">
    <template v-if="flow.jobId === undefined">
      <DatasetName v-model="flow.dataset" @change="previewAgain" />
      <div class="row">
        <p class="grow chosen">{{ listed(topNames(flow.chosen), 4) }}</p>
        <select v-model="flow.reading" aria-label="Read as" @change="flow.startPreview">
          <option :value="undefined">Recognise</option>
          <option v-for="name in ['structures', 'trajectory', 'network', 'signal']" :key="name" :value="name">
            As {{ name }}
          </option>
        </select>
        <ChooseButton kind="files">Add files…</ChooseButton>
      </div>
      <OpenQuestions v-model="flow.answers" :preview="flow.preview" @answered="flow.startPreview" />
      <progress v-if="flow.isBusy" :value="flow.uploadShare" aria-label="Upload" />
      <section v-else-if="flow.preview" class="stack" aria-label="Preview">
        <ImportOutcome :report="flow.preview" is-preview />
      </section>
      <JobProgress v-else-if="flow.previewJob && isActive(flow.previewJob)" :job="flow.previewJob" />
      <ProblemNote :text="flow.error ?? flow.previewJob?.error" />
      <div class="row ends">
        <button type="button" @click="flow.close">Cancel</button>
        <button class="primary" :disabled="flow.isBusy">Import</button>
      </div>
    </template>
    <template v-else-if="!flow.job || isActive(flow.job)">
      <JobProgress v-if="flow.job" :job="flow.job" />
      <div class="row ends">
        <button v-if="flow.job?.kind === 'fetch'" type="button" @click="stopJob(flow.jobId, 'pause')">
          Pause
        </button>
        <button type="button" @click="stopJob(flow.jobId, 'cancel')">Stop</button>
        <button type="button" @click="flow.close">Hide</button>
      </div>
    </template>
    <template v-else>
      <ProblemNote :text="flow.job.error" />
      <ImportOutcome v-if="flow.report" :report="flow.report" />
      <p v-if="flow.job.kind === 'fetch' && ['paused', 'failed'].includes(flow.job.status)" class="muted">
        To go on from here, press Resume in the side bar.
      </p>
      <div class="row ends"><button type="button" class="primary" @click="flow.close">Done</button></div>
    </template>
  </ModalDialog>
</template>

<style scoped>
.chosen {
  overflow-wrap: anywhere;
}
</style>
