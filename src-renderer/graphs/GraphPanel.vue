<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { counted } from '../../src-main/base/text.ts';
import { SERIES_COLORS } from '../shared/chart-style.ts';
import { colorOn, scaleOver } from '../shared/color-scale.ts';
import ColorBar from '../shared/ColorBar.vue';
import { showValue } from '../shared/format.ts';
import ProblemNote from '../shared/ProblemNote.vue';
import { useAnswer } from '../shared/requests.ts';
import { useWorkspace } from '../shared/workspace.ts';
import { sizeColor } from '../topology/shapes.ts';
import TopologyPanel from '../topology/TopologyPanel.vue';
import { FIRST_OPTIONS } from '../topology/use-topology.ts';
import GraphDrawing from './GraphDrawing.vue';

const { entry, dataset } = defineProps<{ entry: number; dataset: number }>();

type Values = readonly (number | string | null)[];

const UNKNOWN_COLOR = 'rgb(150, 150, 150)';

const workspace = useWorkspace();
const { data: graph, error } = useAnswer('GET /entries/:id/graph', () => ({ id: entry }));
const [isLifted, byCurvature, options, choice] = [ref(false), ref(false), shallowRef(FIRST_OPTIONS), ref(0)];
const { data: topology, error: liftError } = useAnswer('POST /entries/:id/topology', () => {
  // A graph has no oxygen to leave out.
  const { skipsOxygen, ...lifting } = options.value;
  return isLifted.value ? { id: entry, ...lifting } : undefined;
});

/** The latest run that has classified these nodes. */
const run = computed(() =>
  workspace.runs.find(
    (other) =>
      other.dataset === dataset &&
      other.scores &&
      graph.value?.nodeLabels.some(([name]) => name === other.settings.targets[0]),
  ),
);
const { data: predictions } = useAnswer(
  'GET /runs/:id/predictions',
  () => run.value && { id: run.value.id, target: 0, limit: 50_000 },
);

const colorings = computed((): (readonly [string, Values])[] => {
  const target = run.value?.setup?.targets[0];
  const byNode = new Map(
    predictions.value?.map(({ part, predicted }) => [
      part,
      target?.kind === 'classification' ? target.classes[predicted] : predicted,
    ]),
  );
  const predicted = graph.value?.names.map((name) => byNode.get(name) ?? null) ?? [];
  return [
    ...(graph.value?.nodeLabels ?? []),
    ...(byNode.size > 0 ? [[`predicted by run ${run.value?.id ?? ''}`, predicted] as const] : []),
  ];
});
const paint = computed(() => {
  const curvature = byCurvature.value ? topology.value?.survey.curvature : undefined;
  const [title, values] = curvature
    ? (['Forman curvature', curvature[0]] as const)
    : (colorings.value.at(choice.value) ?? ['', []]);
  const known = values.filter((value) => value !== null);
  const classes = [...new Set(known.map(String))].sort();
  const scale =
    known.every((value) => typeof value === 'number') && (curvature || classes.length > SERIES_COLORS.length)
      ? scaleOver(known, curvature && 0)
      : undefined;
  const colorOf = (value: Values[number]): string =>
    value === null
      ? UNKNOWN_COLOR
      : scale
        ? colorOn(scale, Number(value))
        : SERIES_COLORS[classes.indexOf(String(value)) % SERIES_COLORS.length];
  return {
    title,
    values,
    scale,
    legend: scale ? [] : classes.slice(0, 16).map((name) => ({ name, color: colorOf(name) })),
    nodes:
      graph.value?.names.map((_, node) => (values.length === 0 ? SERIES_COLORS[0] : colorOf(values[node]))) ??
      [],
    faces: topology.value?.groups.map((nodes, cell) => ({
      nodes,
      color: curvature ? colorOf(curvature[curvature.length - 1][cell]) : sizeColor(nodes.length),
    })),
  };
});
const negative = computed((): number => graph.value?.edges.filter(([, , weight]) => weight < 0).length ?? 0);

function describe(node: number): string {
  return `Node ${graph.value?.names[node] ?? ''}${paint.value.title && `: ${paint.value.title} ${showValue(paint.value.values[node])}`}`;
}
</script>

<template>
  <ProblemNote :text="error" />
  <div v-if="graph" class="with-side">
    <section class="card stack" aria-label="Graph">
      <GraphDrawing :graph :colors="paint.nodes" :faces="paint.faces" :describe />
      <div class="row wrap small compact">
        <select v-if="colorings.length > 0" v-model="choice" aria-label="Colour by">
          <option v-for="([name], place) in colorings" :key="name" :value="place">{{ name }}</option>
        </select>
        <ColorBar v-if="paint.scale" :scale="paint.scale" :title="paint.title" />
        <span v-for="{ name, color } in paint.legend" :key="name"
          ><span :style="{ color }" aria-hidden="true">●</span> {{ name }}</span
        >
      </div>
    </section>
    <div class="stack scrolls">
      <section class="card stack small" aria-label="About the graph">
        <p>
          {{ counted(graph.names.length, 'node') }} with {{ counted(graph.featureCount, 'feature') }}, and
          {{ counted(graph.edges.length, graph.directed ? 'directed edge' : 'edge') }}.
          <template v-if="negative > 0"
            >{{ counted(negative, 'is', 'are') }} negative, and drawn in red.</template
          >
        </p>
        <slot />
        <label class="check"><input v-model="isLifted" type="checkbox" />Show rings and other cells</label>
      </section>
      <TopologyPanel
        v-if="isLifted"
        v-model="options"
        v-model:by-curvature="byCurvature"
        member="node"
        :survey="topology?.survey"
        :error="liftError && `Nothing is shown: ${liftError}`"
      />
    </div>
  </div>
</template>
