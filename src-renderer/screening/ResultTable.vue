<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import type { Measure } from '../../src-main/stability/measure.ts';
import type { Screen, ScreenedEntry, ScreenFilter } from '../../src-main/store/screens.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showChance, showFixed, showHeading, showInterval, showValue } from '../shared/format.ts';

/** Without a `sort`, the rows are in an order of their own. */
const {
  screen,
  rows,
  sort = undefined,
} = defineProps<{
  screen: Screen;
  rows: readonly ScreenedEntry[];
  sort?: ScreenFilter['sort'];
  descending?: boolean;
}>();
const emit = defineEmits<{ sort: [by: ScreenFilter['sort']] }>();

interface Column {
  readonly by: NonNullable<ScreenFilter['sort']>;
  readonly heading: string;
  /** The value, and what stands in small below it. */
  readonly cell: (row: ScreenedEntry) => [string, string?] | undefined;
}

function measured(measure: Measure | undefined, digits?: number): [string, string?] | undefined {
  return measure && [showFixed(measure.value, digits), measure.interval && showInterval(measure.interval)];
}

const columns = computed((): Column[] => {
  const [first] = screen.targets;
  const ofStability: Column[] = [
    {
      by: 'hull',
      heading: screen.reference ? 'From the hull (eV/atom)' : 'Above the hull (eV/atom)',
      cell: ({ result }) => measured(result?.stability.hullDistance),
    },
    {
      by: 'probability',
      heading: 'Chance of stable',
      cell: ({ result }) =>
        result?.stability.probability === undefined ? undefined : [showChance(result.stability.probability)],
    },
    {
      by: 'formation',
      heading: 'Formation (eV/atom)',
      cell: ({ result }) => measured(result?.stability.formationEnergy),
    },
    { by: 'gap', heading: 'Band gap (eV)', cell: ({ result }) => measured(result?.stability.bandGap, 2) },
  ];
  const known = ofStability.filter(({ cell }) => rows.some(cell));
  const isShown = rows.some(
    ({ result }) =>
      result &&
      Object.values(result.stability).some(
        (own) => typeof own === 'object' && 'value' in own && own.value === result.targets[0].value,
      ),
  );
  const own: Column = {
    by: 'value',
    heading: showHeading(first.name, first.unit),
    cell: ({ result }) =>
      result
        ? [
            showValue(result.targets[0].value),
            result.targets[0].interval && showInterval(result.targets[0].interval),
          ]
        : undefined,
  };
  const uncertainty: Column = {
    by: 'uncertainty',
    heading: showHeading('Uncertainty', first.unit),
    cell: (row) => (row.uncertainty === null ? undefined : [showFixed(row.uncertainty)]),
  };
  return [...(isShown ? [] : [own]), ...known, ...(rows.some(uncertainty.cell) ? [uncertainty] : [])];
});
const query = computed((): string => `?run=${/^run (\d+)/.exec(screen.model)?.[1] ?? 0}`);
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>Structure</th>
        <th
          v-for="{ by, heading } in columns"
          :key="by"
          class="number small"
          :aria-sort="by === sort ? (descending ? 'descending' : 'ascending') : undefined"
        >
          <button v-if="sort" @click="emit('sort', by)">
            {{ heading }}{{ by === sort ? (descending ? ' ↓' : ' ↑') : '' }}
          </button>
          <template v-else>{{ heading }}</template>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="row in rows" :key="row.entry">
        <td>
          <RouterLink :to="`/structures/${row.entry}${query}`"
            ><ChemicalFormula :formula="row.formula"
          /></RouterLink>
          <span
            v-if="row.result?.warnings.length"
            class="flag"
            role="img"
            :aria-label="row.result.warnings.join(' ')"
            :title="row.result.warnings.join('\n')"
          >
            ⚠</span
          >
          <span class="small muted line-below clipped id" :title="row.id">{{ row.id }}</span>
        </td>
        <td v-if="row.failure" :colspan="columns.length" class="muted">Not predicted: {{ row.failure }}.</td>
        <td v-for="{ by, cell } in row.failure ? [] : columns" :key="by" class="number">
          {{ cell(row)?.[0] ?? '–' }}<span class="small muted line-below">{{ cell(row)?.[1] }}</span>
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
th button {
  padding: 0;
  border: 0;
  text-align: right;
  white-space: normal;
}

.flag {
  color: var(--warning);
}

.id {
  max-width: 190px;
}

td {
  padding-block: 3px;
  white-space: nowrap;
}
</style>
