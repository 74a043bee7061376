<script setup lang="ts">
import { computed } from 'vue';
import type { Field } from '../../src-main/store/dataset-index.ts';
import type { DatasetView } from '../../src-main/workbench/browsing.ts';
import { api } from '../shared/api.ts';
import { showValue } from '../shared/format.ts';
import { useNotices } from '../shared/notices.ts';
import { useLoaded } from '../shared/requests.ts';
import SettledInput from '../shared/SettledInput.vue';
import { isActive, useWorkspace } from '../shared/workspace.ts';
import { fieldsOf } from './fields.ts';
import { afterRows } from './rows-first.ts';
import { setRange, setText, tableState } from './table-state.ts';

const { dataset } = defineProps<{ dataset: DatasetView }>();

const [workspace, notices, state] = [useWorkspace(), useNotices(), tableState(dataset.id)];
const { data: rows } = useLoaded(
  () => [state.filter, workspace.revision],
  () =>
    Promise.all(
      fieldsOf(dataset).map(async (own) => ({
        ...own,
        summary: await afterRows('GET /datasets/:id/histogram', {
          id: dataset.id,
          of: own.field,
          filter: state.filter,
        }),
      })),
    ),
);
const lacksSymmetry = computed((): boolean => !dataset.labels.some(({ name }) => name === 'crystal_system'));
const isFinding = computed((): boolean =>
  workspace.jobs.some((job) => job.kind === 'symmetry' && isActive(job)),
);

function rangeOf(field: Field): { min?: number; max?: number } {
  return state.filter.ranges.find(({ of }) => of === field) ?? {};
}

function setEnd(field: Field, end: 'min' | 'max', { target }: Event): void {
  const value = (target as HTMLInputElement).valueAsNumber;
  const range = { ...rangeOf(field) };
  range[end] = Number.isNaN(value) ? undefined : value;
  setRange(state, field, range.min, range.max);
}
</script>

<template>
  <section class="card scrolls small compact" aria-label="Statistics" tabindex="0">
    <table>
      <thead>
        <tr>
          <th>Label</th>
          <th
            v-for="title in ['Count', 'Mean', 'Deviation', 'Least', 'Quartiles', 'Most']"
            :key="title"
            class="number"
          >
            {{ title }}
          </th>
          <th>Filter</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ field, heading, isNumber, summary } in rows" :key="field">
          <th scope="row">{{ heading }}</th>
          <td class="number">{{ summary.count.toLocaleString('en-US') }}</td>
          <template v-if="summary.kind === 'numbers'">
            <td
              v-for="(value, place) in [summary.mean, summary.deviation, summary.min]"
              :key="place"
              class="number"
            >
              {{ showValue(value) }}
            </td>
            <td class="number">
              {{
                [summary.quartiles[0], summary.median, summary.quartiles[1]]
                  .map((value) => showValue(value))
                  .join(', ')
              }}
            </td>
            <td class="number">{{ showValue(summary.max) }}</td>
          </template>
          <td v-else colspan="5" class="number muted">
            {{ summary.distinct.toLocaleString('en-US') }} different
          </td>
          <td>
            <span v-if="isNumber || field === 'sites'" class="row">
              <SettledInput
                class="narrow"
                type="number"
                step="any"
                placeholder="from"
                :aria-label="`Least ${heading}`"
                :value="rangeOf(field).min"
                @change="setEnd(field, 'min', $event)"
              />
              <SettledInput
                class="narrow"
                type="number"
                step="any"
                placeholder="to"
                :aria-label="`Most ${heading}`"
                :value="rangeOf(field).max"
                @change="setEnd(field, 'max', $event)"
              />
            </span>
            <template v-else>
              <SettledInput
                :list="`texts-${field}`"
                placeholder="any"
                :aria-label="`Only this ${heading}`"
                :value="state.filter.texts.find(({ of }) => of === field)?.text"
                @change="setText(state, field, ($event.target as HTMLInputElement).value || undefined)"
              />
              <datalist :id="`texts-${field}`">
                <option
                  v-for="name in summary.kind === 'texts' ? summary.names : []"
                  :key="name"
                  :value="name"
                />
              </datalist>
            </template>
          </td>
        </tr>
        <tr v-if="lacksSymmetry">
          <th scope="row">space group, crystal system</th>
          <td colspan="6" class="number muted">not worked out yet</td>
          <td>
            <button
              :disabled="isFinding"
              @click="notices.attempt(() => api('POST /datasets/:id/symmetry', { id: dataset.id }))"
            >
              {{ isFinding ? 'Finding…' : 'Find the symmetry' }}
            </button>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
section {
  max-height: 256px;
  padding-block: 0;
}

th,
td {
  padding-block: 3px;
}
</style>
