<script setup lang="ts">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, nextTick, onBeforeUnmount, useTemplateRef, watch } from 'vue';
import { RouterLink, useRouter } from 'vue-router';
import { countedEntries } from '../../src-main/subjects/subjects.ts';
import type { Entry } from '../../src-main/store/entries.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import MoleculeDrawing from '../molecules/MoleculeDrawing.vue';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showHeading, showValue } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useWorkspace } from '../shared/workspace.ts';
import { usePagedEntries } from './paged-entries.ts';
import { isFiltered, tableState, type TableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const REPEATED = /^(?:(?:pretty|reduced)?formula(?:pretty)?|(?:n|num)?(?:sites|atoms))$/i;

const hasDrawings = dataset.kind === 'molecule';
const ROW_HEIGHT = hasDrawings ? 64 : 32;
const router = useRouter();
const workspace = useWorkspace();
const state = tableState(dataset.id);
const scroller = useTemplateRef('scroller');
const query = (): Pick<TableState, 'filter' | 'sort' | 'descending'> => ({
  filter: state.filter,
  sort: state.sort,
  descending: state.descending,
});
const { total, error, entryAt, show } = usePagedEntries(dataset.id, query, () => workspace.revision);

const virtualizer = useVirtualizer(
  computed(() => ({
    count: total.value ?? 0,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  })),
);
const rows = computed(() =>
  virtualizer.value.getVirtualItems().map(({ index, start }) => ({ index, start, entry: entryAt(index) })),
);
/** A table of labels often repeats what the first columns show. */
const labels = computed(() =>
  dataset.labels.filter(({ name }) => !REPEATED.test(name.replace(/[\s_]/g, ''))),
);
const columns = computed(() => [
  { sort: 'id' as const, heading: 'Id', isNumber: false },
  { sort: 'formula' as const, heading: 'Formula', isNumber: false },
  { sort: 'sites' as const, heading: dataset.kind === 'graph' ? 'Nodes' : 'Sites', isNumber: true },
  ...labels.value.map(({ id, name, unit, numbers }) => ({
    sort: id,
    heading: showHeading(name, unit),
    isNumber: numbers > 0,
  })),
]);
const layout = computed(() => ({
  gridTemplateColumns: `minmax(130px, 1.2fr) minmax(${hasDrawings ? 250 : 130}px, 1.2fr) 70px ${'minmax(120px, 1fr) '.repeat(labels.value.length)}`,
  minWidth: `${(hasDrawings ? 450 : 330) + 120 * labels.value.length}px`,
}));

watch(rows, () => {
  show(rows.value.at(0)?.index ?? 0, rows.value.at(-1)?.index ?? 0);
});
watch(
  () => JSON.stringify(query()),
  () => scroller.value?.scrollTo({ top: 0 }),
);
watch(total, () => nextTick(() => scroller.value?.scrollTo({ top: state.scrollTop })), { once: true });
onBeforeUnmount(() => (state.scrollTop = scroller.value?.scrollTop ?? 0));

watch(
  () => entryAt(0)?.entry,
  (first) => (state.previewed = first ?? state.previewed),
);

defineExpose({ total });

function sortBy(sort: TableState['sort']): void {
  [state.descending, state.sort] = [state.sort === sort && !state.descending, sort];
}

function order(sort: TableState['sort']): 'ascending' | 'descending' | 'none' {
  if (state.sort !== sort) return 'none';
  return state.descending ? 'descending' : 'ascending';
}

function labelOf(entry: Entry, name: string): string {
  return showValue(entry.labels.find(([own]) => own === name)?.[1]);
}
</script>

<template>
  <section class="card table">
    <div
      ref="scroller"
      class="scroller"
      role="table"
      aria-label="Structures"
      :aria-rowcount="(total ?? 0) + 1"
    >
      <div class="line head" role="row" :style="layout">
        <div
          v-for="{ sort, heading, isNumber } in columns"
          :key="sort"
          role="columnheader"
          :aria-sort="order(sort)"
        >
          <button :class="[order(sort), { number: isNumber }]" @click="sortBy(sort)">{{ heading }}</button>
        </div>
      </div>
      <div
        class="body"
        role="rowgroup"
        :style="{ height: `${virtualizer.getTotalSize()}px`, minWidth: layout.minWidth }"
      >
        <div
          v-for="{ index, start, entry } in rows"
          :key="index"
          class="line entry"
          :class="{ excluded: entry?.excluded, previewed: entry && entry.entry === state.previewed }"
          role="row"
          :aria-rowindex="index + 2"
          :style="{ ...layout, top: `${start}px`, height: `${ROW_HEIGHT}px` }"
          @click="entry && router.push(`/structures/${entry.entry}`)"
          @pointermove="state.previewed = entry?.entry ?? state.previewed"
          @focusin="state.previewed = entry?.entry"
        >
          <template v-if="entry">
            <div role="cell" class="clipped" :title="entry.id">
              <RouterLink :to="`/structures/${entry.entry}`" @click.stop>{{ entry.id }}</RouterLink>
              <span v-if="entry.warnings.length > 0" class="warning" :title="entry.warnings.join(' ')">
                ⚠</span
              >
            </div>
            <div role="cell" class="clipped" :class="{ row: hasDrawings }">
              <MoleculeDrawing
                v-if="hasDrawings"
                :entry="entry.entry"
                :name="entry.id"
                :width="130"
                :height="60"
              />
              <ChemicalFormula :formula="entry.formula" />
            </div>
            <div role="cell" class="number">{{ entry.sites }}</div>
            <div
              v-for="{ id, name, numbers } in labels"
              :key="id"
              role="cell"
              class="clipped"
              :class="{ number: numbers > 0 }"
            >
              {{ labelOf(entry, name) }}
            </div>
          </template>
        </div>
      </div>
    </div>
    <ProblemNote :text="error" />
    <footer class="small muted" role="status">
      <template v-if="total === 0"
        >Nothing matches. Clear a filter, or search for an id, a formula, “Li O”, “Li-*-O”, “ABO3” or
        “Fm-3m”.</template
      >
      <template v-else-if="total !== undefined"
        >{{ countedEntries(total, dataset.kind) }}{{ isFiltered(state) ? ' found' : '' }}. Click one to open
        it.</template
      >
    </footer>
  </section>
</template>

<style scoped>
.table {
  display: flex;
  flex: 1 1 0;
  flex-direction: column;
  min-height: 0;
  padding: 0;
  overflow: hidden;
}

.scroller {
  flex: 1;
  overflow: auto;
}

.body {
  position: relative;
}

.line {
  display: grid;
  align-items: center;
  width: 100%;
  border-bottom: 1px solid var(--line);
  font-variant-numeric: tabular-nums;
}

.head {
  position: sticky;
  z-index: 1;
  top: 0;
  background: var(--surface);
}

.head button {
  width: 100%;
  padding: 6px 14px;
  border: 0;
  color: var(--muted);
  font-size: 12px;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
}

.ascending::after {
  content: ' ↑';
}

.descending::after {
  content: ' ↓';
}

.entry {
  position: absolute;
  cursor: pointer;
}

.entry:hover,
.previewed {
  background: var(--page);
}

.entry > * {
  padding: 4px 14px;
}

.excluded {
  color: var(--muted);
  text-decoration: line-through;
}

.line .number {
  text-align: right;
}

footer {
  padding: 6px 14px;
  border-top: 1px solid var(--line);
}
</style>
