<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import { computed, ref } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import type { LabelColumn } from '../../src-main/store/datasets.ts';
import { themeColor } from '../shared/chart-style.ts';
import ChartCanvas, { type Span } from '../shared/ChartCanvas.vue';
import { showHeading, showValue } from '../shared/format.ts';
import { useLoaded } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import LabelEditor from './LabelEditor.vue';
import { afterRows } from './rows-first.ts';
import { setRange, setText, tableState } from './table-state.ts';

/** Without a label, it counts sites. */
const { dataset, label = undefined } = defineProps<{ dataset: number; label?: LabelColumn }>();

const [workspace, state] = [useWorkspace(), tableState(dataset)];
const isEditing = ref(false);
const heading = computed((): string => (label ? showHeading(label.name, label.unit) : 'sites in the cell'));
const { data: histogram } = useLoaded(
  () => [state.filter, workspace.revision],
  () =>
    afterRows('GET /datasets/:id/histogram', { id: dataset, of: label?.id ?? 'sites', filter: state.filter }),
);

function edgeOf(bin: number): number {
  const data = histogram.value;
  return data?.kind === 'numbers' ? Number((data.start + bin * data.width).toPrecision(10)) : NaN;
}

function filterBy([first, last]: Span): void {
  const data = histogram.value;
  if (data?.kind === 'texts' && label) setText(state, label.id, data.names.at(Math.max(0, first)));
  if (data?.kind !== 'numbers') return;
  // A bin of whole numbers ends before the next one's first.
  const end =
    edgeOf(Math.min(last, data.counts.length - 1) + 1) -
    Number([data.width, data.min, data.max, data.median].every(Number.isInteger));
  setRange(state, label?.id ?? 'sites', edgeOf(Math.max(0, first)), end);
}

function table(): CsvCell[][] {
  const data = histogram.value;
  if (data?.kind === 'texts')
    return [[heading.value, 'count'], ...data.names.map((name, bin) => [name, data.counts[bin]])];
  return [
    ['from', 'to', 'count'],
    ...(data?.counts ?? []).map((count, bin) => [edgeOf(bin), edgeOf(bin + 1), count]),
  ];
}

const option = computed((): EChartsOption => {
  const data = histogram.value;
  if (data === undefined) return {};
  const edge = (bin: number): string => showValue(edgeOf(bin));
  const names = data.kind === 'texts' ? [...data.names] : data.counts.map((_, bin) => edge(bin));
  return {
    grid: { left: 4, right: 4, top: 4, bottom: 18 },
    xAxis: {
      type: 'category',
      data: names,
      axisTick: { show: false },
      axisLine: { lineStyle: { color: themeColor('line') } },
      axisLabel: {
        color: themeColor('muted'),
        fontSize: 10,
        margin: 5,
        width: 50,
        overflow: 'truncate',
        hideOverlap: true,
      },
    },
    yAxis: { type: 'value', show: false, max: 'dataMax' },
    tooltip: {
      trigger: 'axis',
      formatter: (points) => {
        const bin = [points].flat()[0].dataIndex;
        return `${names[bin]}${data.kind === 'numbers' ? ` to ${edge(bin + 1)}` : ''}: ${data.counts[bin]}`;
      },
    },
    series: [{ type: 'bar', data: [...data.counts], barCategoryGap: '12%', barMaxWidth: 36 }],
  };
});
</script>

<template>
  <section class="card field" :aria-label="heading">
    <LabelEditor v-if="label && isEditing" :dataset :label @done="isEditing = false" />
    <template v-else>
      <div class="row small">
        <h3 class="grow clipped small" :title="heading">{{ heading }}</h3>
        <button v-if="label" class="quiet" title="Change the name or the unit" @click="isEditing = true">
          Edit
        </button>
      </div>
      <ChartCanvas
        class="bars"
        :option
        :table
        :label="`Histogram of ${heading}`"
        selectable
        @pick="(_, bin) => filterBy([bin, bin])"
        @select="filterBy"
      />
      <p
        v-if="histogram?.kind === 'numbers'"
        class="small muted clipped"
        :title="`${histogram.outliers} far outliers are not drawn`"
      >
        {{ showValue(histogram.min) }} to {{ showValue(histogram.max) }}, median
        {{ showValue(histogram.median) }}
      </p>
      <p v-else-if="histogram" class="small muted">{{ histogram.distinct }} different values</p>
    </template>
  </section>
</template>

<style scoped>
section {
  flex: 1 0 246px;
  max-width: 420px;
  height: 146px;
  padding: 8px 12px;
}

.row {
  min-height: 24px;
  gap: 0;
}

.bars {
  flex: 1;
}
</style>
