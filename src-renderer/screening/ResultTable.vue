<script setup lang="ts">
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import { checkTitle } from '../../src-main/report/stability-report.ts';
import { roleOfLabel } from '../../src-main/stability/label-roles.ts';
import { formatChance, type Measure } from '../../src-main/stability/measure.ts';
import type { Verdict } from '../../src-main/stability/verdict.ts';
import type { ScreeningRun, ScreenedEntry, ScreeningFilter } from '../../src-main/store/screenings.ts';
import type { DftResult } from '../../src-main/workbench/dft/dft-results.ts';
import ChemicalFormula from '../shared/ChemicalFormula.vue';
import { showEstimate, showFixed, showHeading, showInterval } from '../shared/format.ts';
import VerdictBadge from '../verdict/VerdictBadge.vue';

/** Without a `sort`, the rows are in an order of their own. */
const {
  screen,
  rows,
  sort = undefined,
  dftResults = [],
} = defineProps<{
  screen: ScreeningRun;
  rows: readonly ScreenedEntry[];
  sort?: ScreeningFilter['sort'];
  descending?: boolean;
  dftResults?: readonly DftResult[];
}>();
const emit = defineEmits<{ sort: [by: ScreeningFilter['sort']] }>();

const CHECKED = { mechanical: 'mechanically', dynamic: 'dynamically' };

interface Column {
  readonly by: NonNullable<ScreeningFilter['sort']>;
  readonly heading: string;
  /** The value, and what stands in small below it. */
  readonly cell: (row: ScreenedEntry) => [string, string?] | undefined;
}

function measured(measure: Measure | undefined): [string, string?] | undefined {
  return measure && [showEstimate(measure), showInterval(measure)];
}

const columns = computed((): Column[] => {
  const [first] = screen.targets;
  const ofStability: Column[] = [
    {
      by: 'hull',
      heading: screen.reference ? 'From the hull (eV/atom)' : 'Above the hull (eV/atom)',
      cell: ({ result }) =>
        result?.stability.unknown ? ['unknown'] : measured(result?.stability.hullDistance),
    },
    {
      by: 'probability',
      heading: 'Chance of stable',
      cell: ({ result }) =>
        result?.stability.probability === undefined
          ? undefined
          : [formatChance(result.stability.probability)],
    },
    {
      by: 'formation',
      heading: 'Formation (eV/atom)',
      cell: ({ result }) => measured(result?.stability.formationEnergy),
    },
    {
      by: 'gap',
      heading: screen.model === 'the bundled model' ? 'PBE band gap (eV)' : 'Band gap (eV)',
      cell: ({ result }) => measured(result?.stability.bandGap),
    },
  ];
  const known = ofStability.filter(({ cell }) => rows.some(cell));
  const isShown =
    (screen.potential !== undefined && roleOfLabel(first.name) !== undefined) ||
    rows.some(
      ({ result }) =>
        result &&
        Object.values(result.stability).some(
          (own) => typeof own === 'object' && 'value' in own && own.value === result.targets[0].value,
        ),
    );
  const own: Column = {
    by: 'value',
    heading: showHeading(first.name, first.unit),
    cell: ({ result }) => {
      const { value, interval } = result?.targets[0] ?? {};
      return typeof value === 'number'
        ? measured({ value, interval })
        : value === undefined
          ? undefined
          : [value];
    },
  };
  const uncertainty: Column = {
    by: 'uncertainty',
    heading: showHeading('Uncertainty', first.unit),
    cell: (row) => (row.uncertainty === null ? undefined : [showFixed(row.uncertainty)]),
  };
  return [
    ...(isShown ? [] : [own]),
    ...known,
    ...(!screen.potential && rows.some(uncertainty.cell) ? [uncertainty] : []),
  ];
});
function remarkOn({ verdict, summary, known, decomposition }: Verdict): string {
  if (verdict === 'unknown') return summary;
  return known ? 'known' : `rivals: ${decomposition.map(({ formula }) => formula).join(', ')}`;
}

/** For each candidate that has runs: the one that gives the lowest distance to the hull, else the newest. */
const runs = computed(() => {
  const distanceOf = (result: DftResult): number => result.computed.hullDistance ?? Number.MAX_VALUE;
  const sorted = dftResults.toSorted((a, b) => distanceOf(b) - distanceOf(a));
  return new Map(sorted.map((result) => [result.candidate?.entry, result]));
});
const isAnyComputed = computed((): boolean => rows.some(({ entry }) => runs.value.has(entry)));

function computedCell(entry: number): string {
  const result = runs.value.get(entry);
  return result?.comparable === false ? 'not comparable' : showFixed(result?.computed.hullDistance);
}

const query = computed((): string => `?run=${/^run (\d+)/.exec(screen.model)?.[1] ?? 0}`);
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>Structure</th>
        <th v-if="screen.potential" class="small">Verdict</th>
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
        <th v-if="isAnyComputed" class="number small">DFT: from the hull (eV/atom)</th>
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
            class="warning"
            role="img"
            :aria-label="row.result.warnings.join(' ')"
            :title="row.result.warnings.join('\n')"
          >
            ⚠</span
          >
          <span class="small muted line-below clipped id" :title="row.id">{{ row.id }}</span>
        </td>
        <td v-if="screen.potential && row.result?.assessment" :title="row.result.assessment.summary">
          <VerdictBadge :verdict="row.result.assessment.verdict" />
          <span class="small muted line-below clipped id">{{ remarkOn(row.result.assessment) }}</span>
          <span
            v-for="(check, kind) in row.result.checks"
            :key="kind"
            class="small line-below"
            :title="check.summary"
          >
            <VerdictBadge
              :verdict="checkTitle(check).tone"
              :title="`${CHECKED[kind]} ${checkTitle(check).title.toLowerCase()}`"
            />
          </span>
        </td>
        <td v-if="row.failure" :colspan="columns.length + 1" class="muted">
          Not predicted: {{ row.failure }}.
        </td>
        <td v-for="{ by, cell } in row.failure ? [] : columns" :key="by" class="number">
          {{ cell(row)?.[0] ?? '–' }}<span class="small muted line-below">{{ cell(row)?.[1] }}</span>
        </td>
        <td
          v-if="isAnyComputed && !row.failure"
          class="number"
          :title="runs.get(row.entry)?.differences.join(' ')"
        >
          {{ computedCell(row.entry) }}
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

.id {
  max-width: 190px;
}

td {
  padding-block: 3px;
  white-space: nowrap;
}
</style>
