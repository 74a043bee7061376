<script setup lang="ts">
import { counted } from '../../src-main/base/text.ts';
import type { ImportReport } from '../../src-main/store/jobs.ts';

defineProps<{ report: ImportReport }>();

const MOST_SHOWN = 500;
</script>

<template>
  <p>
    Imported {{ counted(report.imported, 'structure') }}.
    <template v-if="report.alreadyPresent > 0"
      >{{ counted(report.alreadyPresent, 'was', 'were') }} there already.</template
    >
    <template v-if="report.labelled > 0">
      {{ counted(report.labelled, 'structure') }} got labels from a table.</template
    >
  </p>
  <template v-if="report.failed.length > 0">
    <h3>{{ counted(report.failed.length, 'item') }} could not be read</h3>
    <ul class="problem" tabindex="0">
      <li v-for="({ file, reason }, index) in report.failed.slice(0, MOST_SHOWN)" :key="index">
        <strong>{{ file }}</strong>: {{ reason }}
      </li>
      <li v-if="report.failed.length > MOST_SHOWN">…and {{ report.failed.length - MOST_SHOWN }} more</li>
    </ul>
  </template>
  <ul v-if="report.warnings.length > 0" class="notice" tabindex="0">
    <li v-for="(warning, index) in report.warnings" :key="index">{{ warning }}</li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 6px;
  max-height: 180px;
  margin: 0;
  overflow-y: auto;
  list-style: none;
}
</style>
