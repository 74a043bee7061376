<script setup lang="ts">
import { computed } from 'vue';
import { counted, listed } from '../../src-main/base/text.ts';
import { countedEntries } from '../../src-main/subjects/subjects.ts';
import { asksForUnits } from '../../src-main/formats/read-options.ts';
import type { ImportReport, Sample } from '../../src-main/store/jobs.ts';
import { showHeading } from '../shared/format.ts';

const { report, isPreview = false } = defineProps<{ report: ImportReport; isPreview?: boolean }>();

const MOST_SHOWN = 500;

/** A preview asks for the elements of numeric types, and for units, in fields of their own. */
const failed = computed(() => report.failed.filter(({ types }) => !isPreview || types === undefined));
const warnings = computed(() => report.warnings.filter((warning) => !isPreview || !asksForUnits(warning)));

const leftOver = computed(() => {
  const tables = report.tables ?? [];
  const lists: [string, Sample | undefined][] = [
    ...tables.map(({ file, unmatched }): [string, Sample] => [
      `Rows of ${file} without a structure`,
      unmatched,
    ]),
    ...tables.map(({ file, ambiguous }): [string, Sample] => [
      `Rows of ${file} that fit several structures`,
      ambiguous,
    ]),
    ['Structures without a row', report.unlabelled],
  ];
  return lists.flatMap(([title, sample]) => (sample && sample.count > 0 ? [{ title, ...sample }] : []));
});
</script>

<template>
  <p v-if="report.imported > 0 || failed.length === report.failed.length">
    {{ isPreview ? 'Found' : 'Added' }} {{ countedEntries(report.imported, report.kind) }}.
    <template v-if="report.alreadyPresent > 0"
      >{{ counted(report.alreadyPresent, 'was', 'were') }} there already.</template
    >
    <template v-if="report.labelled > 0">
      {{ counted(report.labelled, 'structure') }} {{ isPreview ? 'will get' : 'got' }} labels from a
      table.</template
    >
  </p>
  <p
    v-for="{ file, matched, columns } in isPreview ? report.tables?.slice(0, 10) : []"
    :key="file"
    class="small muted"
  >
    {{ file }}: {{ counted(matched, 'row matches', 'rows match') }}, with
    {{
      listed(
        columns.map(({ name, unit }) => showHeading(name, unit)),
        8,
      )
    }}.
  </p>
  <details v-for="{ title, count, first } in leftOver.slice(0, 10)" :key="title" class="small">
    <summary>{{ title }}: {{ count.toLocaleString('en-US') }}</summary>
    <p class="muted">{{ listed(first, first.length, count) }}</p>
  </details>
  <template v-if="failed.length > 0">
    <h3>{{ counted(failed.length, 'item') }} could not be read</h3>
    <ul class="problem" tabindex="0">
      <li v-for="({ file, reason }, index) in failed.slice(0, MOST_SHOWN)" :key="index">
        <strong>{{ file }}</strong>: {{ reason }}
      </li>
      <li v-if="failed.length > MOST_SHOWN">…and {{ failed.length - MOST_SHOWN }} more</li>
    </ul>
  </template>
  <ul v-if="warnings.length > 0" class="notice" tabindex="0">
    <li v-for="(warning, index) in warnings" :key="index">{{ warning }}</li>
  </ul>
</template>

<style scoped>
p,
summary {
  overflow-wrap: anywhere;
}

ul {
  display: grid;
  gap: 6px;
  max-height: 180px;
  margin: 0;
  overflow-y: auto;
  list-style: none;
}
</style>
