<script setup lang="ts">
import { useRafFn, useResizeObserver } from '@vueuse/core';
import {
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import { onMounted, ref, useTemplateRef, watch } from 'vue';
import { extent } from '../../src-main/base/statistics.ts';
import { counted } from '../../src-main/base/text.ts';
import type { GraphView } from '../../src-main/workbench/graphs.ts';
import { themeColor } from '../shared/chart-style.ts';
import { saveBlob } from '../shared/http.ts';
import { isDark } from '../shared/theme.ts';

const {
  graph,
  colors,
  faces = [],
  describe,
} = defineProps<{
  graph: GraphView;
  /** For each node. */
  colors: readonly string[];
  faces?: readonly { readonly nodes: readonly number[]; readonly color: string }[];
  describe: (node: number) => string;
}>();

type Placed = SimulationNodeDatum & { x: number; y: number };

/** Beyond these, a picture is a blot and its layout takes minutes. */
const [MOST_NODES, MOST_EDGES] = [10_000, 60_000];

const canvas = useTemplateRef('canvas');
const hovered = ref<number>();
const simulation = forceSimulation<Placed>().stop();
const view = { zoom: 1, x: 0, y: 0 };
let toScreen = (node: Placed): [number, number] => [node.x, node.y];

function draw(): void {
  const [element, nodes] = [canvas.value, simulation.nodes()];
  const pen = element?.getContext('2d');
  if (!element || !pen) return;
  const { clientWidth: width, clientHeight: height } = element;
  [element.width, element.height] = [width * devicePixelRatio, height * devicePixelRatio];
  pen.scale(devicePixelRatio, devicePixelRatio);
  const [[left, right], [top, bottom]] = [extent(nodes.map(({ x }) => x)), extent(nodes.map(({ y }) => y))];
  const scale = view.zoom * Math.min((width - 30) / (right - left + 1), (height - 30) / (bottom - top + 1));
  toScreen = ({ x, y }) => [
    width / 2 + view.x + scale * (x - (left + right) / 2),
    height / 2 + view.y + scale * (y - (top + bottom) / 2),
  ];
  const points = nodes.map(toScreen);
  const radius = Math.max(2, Math.min(8, 6 * scale));

  pen.globalAlpha = 0.35;
  for (const { nodes: corners, color } of faces
    .slice(0, MOST_NODES)
    .filter((face) => face.nodes.every((node) => node < points.length))) {
    pen.beginPath();
    for (const corner of corners) pen.lineTo(...points[corner]);
    pen.fillStyle = color;
    pen.fill();
  }
  const edges = graph.edges.slice(0, MOST_EDGES).filter(([from, to]) => Math.max(from, to) < points.length);
  const hasArrows = graph.directed && radius > 4;
  for (const [isNegative, group] of [...Map.groupBy(edges, ([, , weight]) => weight < 0)].sort(([a]) =>
    a ? 1 : -1,
  )) {
    pen.beginPath();
    for (const [from, to] of group) {
      pen.moveTo(...points[from]);
      pen.lineTo(...points[to]);
      const angle = Math.atan2(points[to][1] - points[from][1], points[to][0] - points[from][0]);
      const back = (length: number, turn: number): [number, number] => [
        points[to][0] - length * Math.cos(angle + turn),
        points[to][1] - length * Math.sin(angle + turn),
      ];
      for (const turn of hasArrows ? [-0.25, 0.25] : []) {
        pen.moveTo(...back(radius, 0));
        pen.lineTo(...back(radius + 7, turn));
      }
    }
    [pen.strokeStyle, pen.globalAlpha] = [
      isNegative ? '#d1495b' : themeColor('muted'),
      edges.length > 1000 ? 0.25 : 0.8,
    ];
    pen.stroke();
  }
  pen.globalAlpha = 1;
  points.forEach((point, node) => {
    pen.beginPath();
    pen.arc(...point, radius, 0, 2 * Math.PI);
    pen.fillStyle = colors[node];
    pen.fill();
  });
}

const settling = useRafFn(settle, { immediate: false });

/** The layout gets a part of each frame, so the window stays responsive while it settles. */
function settle(): void {
  const start = performance.now();
  while (simulation.alpha() > 0.02 && performance.now() - start < 40) simulation.tick();
  draw();
  if (simulation.alpha() <= 0.02) settling.pause();
}

function layOut(): void {
  const nodes = graph.names.slice(0, MOST_NODES).map(() => ({}) as Placed);
  // Foes do not pull together.
  const links = graph.edges
    .slice(0, MOST_EDGES)
    .flatMap(([source, target, weight]) =>
      weight > 0 && source !== target && Math.max(source, target) < nodes.length ? [{ source, target }] : [],
    );
  simulation
    .force('links', null)
    .nodes(nodes)
    .force('links', forceLink(links))
    .force('apart', forceManyBody().theta(1.3));
  const pull = nodes.length > 100 ? 0.08 : 0.005;
  simulation
    .force('x', forceX().strength(pull))
    .force('y', forceY().strength(pull))
    .alpha(1)
    .alphaDecay(nodes.length > 500 ? 0.06 : 0.01);
  settling.resume();
  settle();
}

function follow({ offsetX, offsetY, movementX, movementY, buttons }: PointerEvent): void {
  if (buttons === 1) {
    [view.x, view.y] = [view.x + movementX, view.y + movementY];
    draw();
  }
  const near = simulation
    .nodes()
    .map(toScreen)
    .findLastIndex(([x, y]) => Math.hypot(x - offsetX, y - offsetY) < 7);
  hovered.value = near < 0 ? undefined : near;
}

function zoom(factor: number): void {
  const by = Math.max(1, view.zoom * factor) / view.zoom;
  [view.zoom, view.x, view.y] = [view.zoom * by, view.x * by, view.y * by];
  draw();
}

function savePicture(): void {
  canvas.value?.toBlob((blob) => {
    if (blob !== null) saveBlob(blob, 'graph.png');
  });
}

useResizeObserver(canvas, draw);
onMounted(layOut);
watch(() => graph, layOut);
watch([() => colors, () => faces, isDark], draw, { flush: 'post' });
</script>

<template>
  <div class="drawing">
    <canvas
      ref="canvas"
      role="img"
      :aria-label="`Drawing of ${counted(graph.names.length, 'node')} and ${counted(graph.edges.length, 'edge')}`"
      @pointermove="follow"
      @pointerleave="hovered = undefined"
      @wheel.prevent="zoom($event.deltaY < 0 ? 1.2 : 1 / 1.2)"
    />
    <div class="row small compact tools">
      <span class="grow">{{ hovered === undefined ? '' : describe(hovered) }}</span>
      <span v-if="graph.names.length > MOST_NODES || graph.edges.length > MOST_EDGES" class="muted"
        >Only a part is drawn.</span
      >
      <button aria-label="Zoom in" @click="zoom(1.5)">+</button>
      <button aria-label="Zoom out" @click="zoom(1 / 1.5)">−</button>
      <button @click="savePicture">PNG</button>
    </div>
  </div>
</template>

<style scoped>
.drawing {
  position: relative;
  flex: 1;
  min-height: 200px;
}

canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: grab;
}

.tools {
  position: relative;
}
</style>
