<script setup lang="ts">
import type { EChartsOption, LineSeriesOption } from 'echarts';
import { computed, reactive } from 'vue';
import type { CsvCell } from '../../src-main/base/csv.ts';
import type { DiagramPhase } from '../../src-main/stability/phase-diagram.ts';
import type { DiagramCandidate, DiagramView } from '../../src-main/workbench/hulls.ts';
import { SERIES_COLORS, themeColor, TITLED_GRID, valueAxis } from '../shared/chart-style.ts';
import ChartCanvas from '../shared/ChartCanvas.vue';
import { colorOn } from '../shared/color-scale.ts';
import ColorBar from '../shared/ColorBar.vue';
import { showFixed, showInterval } from '../shared/format.ts';
import { placeOf, type Point } from './diagram-layout.ts';
import { describePhase, subscripted } from './phase-words.ts';

/** Phases and candidates farther than `window` (eV/atom) above the hull are not drawn. */
const { diagram, window } = defineProps<{ diagram: DiagramView; window: number }>();
const emit = defineEmits<{ open: [entry: number | undefined, id: string | undefined] }>();

/** In a triangle or tetrahedron, whose edge is about 1.7 long: the length that stands for 1 eV/atom. */
const BAR_SCALE = 1;

/** Of the atoms. Labels of phases this alike overlap, on a line and in a triangle. */
const NEAR_SHARES = [0.05, 0.09];

const turn = reactive({ around: 0.85, tilt: 0.35 });
const isBinary = computed((): boolean => diagram.elements.length === 2);
const scale = computed(() => ({ low: 0, high: Math.max(window, 1e-3), isDiverging: false }));
const stable = computed(() => diagram.phases.filter(({ energyAboveHull }) => energyAboveHull === 0));
/** The nearest to the hull are drawn last, on top. */
const unstable = computed(() =>
  diagram.phases.filter(({ energyAboveHull: above }) => above > 0 && above <= window).toReversed(),
);
const candidates = computed(() =>
  diagram.candidates.filter(
    ({ energy, hullEnergy }) => (energy.interval?.[0] ?? energy.value) - hullEnergy <= window,
  ),
);
const groups = computed((): readonly (readonly (DiagramPhase | DiagramCandidate)[])[] => [
  unstable.value,
  stable.value,
  candidates.value,
]);

function pointOf({ fractions, energy }: DiagramPhase | DiagramCandidate): Point {
  return placeOf(fractions, typeof energy === 'number' ? energy : energy.value, turn);
}

/** Whether a more stable phase lies so near that this one's label must go on the other side. */
function isCrowdedOut(phase: DiagramPhase): boolean {
  const isNear = ({ fractions }: DiagramPhase): boolean =>
    fractions.every(
      (share, axis) => Math.abs(share - phase.fractions[axis]) < NEAR_SHARES[Number(!isBinary.value)],
    );
  return (
    !phase.fractions.includes(1) &&
    stable.value.some((other) => isNear(other) && (other.margin ?? 0) > (phase.margin ?? 0))
  );
}

/** With the hull at the candidate's own place, where there is no axis of energy. */
function errorBar(candidate: DiagramCandidate): Point[][] {
  const [[x, y], { interval }] = [pointOf(candidate), candidate.energy];
  if (interval === undefined) return [];
  const [low, high] = interval.map((energy) =>
    isBinary.value ? energy : y + BAR_SCALE * (energy - candidate.hullEnergy),
  );
  const cap = isBinary.value ? 0.006 : 0.012;
  return [
    [
      [x, low],
      [x, high],
    ],
    ...[low, high].map((end): Point[] => [
      [x - cap, end],
      [x + cap, end],
    ]),
  ];
}

function segments(lines: readonly Point[][], color: string, width: number, opacity = 1): LineSeriesOption {
  return {
    type: 'line',
    silent: true,
    showSymbol: false,
    z: 1,
    data: lines.flatMap((line) => [...line, [NaN, NaN]]),
    lineStyle: { color, width, opacity },
  };
}

function describe(item: DiagramPhase | DiagramCandidate): string {
  const name = [subscripted(item.formula), item.id].filter(Boolean).join(', ');
  if (!('hullEnergy' in item))
    return `${name}\nformation ${showFixed(item.energy)} eV/atom\n${describePhase(item)}`;
  const { value, interval } = item.energy;
  const range = interval
    ? `\n90%: ${showInterval({ value: item.energy.value - item.hullEnergy, interval: [interval[0] - item.hullEnergy, interval[1] - item.hullEnergy] })}`
    : '';
  return `${name}, predicted\n${showFixed(value - item.hullEnergy)} eV/atom from the hull${range}`;
}

const option = computed((): EChartsOption => {
  const { elements, phases, tieLines } = diagram;
  const [bottom, top] = elements.length === 3 ? [-0.75, 1.17] : [-0.82, 1.1];
  const axes: EChartsOption = isBinary.value
    ? {
        grid: { ...TITLED_GRID, right: 28, top: 24 },
        xAxis: { ...valueAxis(`atomic fraction of ${elements[1]}`, 26), min: 0, max: 1 },
        yAxis: valueAxis('formation energy (eV/atom)', 44),
      }
    : {
        grid: { left: 0, right: 0, top: 0, bottom: 0 },
        xAxis: { type: 'value', show: false, min: -0.96, max: 0.96 },
        yAxis: { type: 'value', show: false, min: bottom, max: top },
      };
  return {
    ...axes,
    tooltip: {
      formatter: (point) =>
        describe(groups.value[[point].flat()[0].seriesIndex ?? 0][[point].flat()[0].dataIndex]),
    },
    series: [
      {
        type: 'scatter',
        z: 2,
        symbolSize: 6,
        data: unstable.value.map((phase) => ({
          value: pointOf(phase),
          itemStyle: { color: colorOn(scale.value, phase.energyAboveHull), opacity: 0.85 },
        })),
      },
      {
        type: 'scatter',
        z: 3,
        symbolSize: 10,
        itemStyle: {
          color: themeColor('text'),
          opacity: 1,
          borderColor: themeColor('surface'),
          borderWidth: 1,
        },
        label: {
          show: true,
          position: 'top',
          distance: 3,
          color: themeColor('text'),
          textBorderColor: themeColor('surface'),
          textBorderWidth: 3,
          fontSize: 11,
        },
        labelLayout: { hideOverlap: true },
        data: stable.value.map((phase) => {
          const isCorner = phase.fractions.includes(1);
          const isAbove = isBinary.value === isCorner || (isCorner && pointOf(phase)[1] > 0);
          const position = isAbove === isCrowdedOut(phase) ? 'bottom' : 'top';
          return {
            value: pointOf(phase),
            // Of two labels that still overlap, that of the larger dot stays.
            symbolSize: isCorner ? 13 : 10 + Math.min(1, phase.margin ?? 0),
            label: {
              formatter: () => subscripted(phase.formula),
              position,
              ...(isCorner && { fontSize: 15, fontWeight: 600 }),
            },
          };
        }),
      },
      {
        type: 'scatter',
        z: 4,
        symbol: 'diamond',
        symbolSize: 11,
        itemStyle: { color: SERIES_COLORS[1], opacity: 1 },
        data: candidates.value.map(pointOf),
      },
      segments(
        tieLines.map((ends) => ends.map((index) => pointOf(phases[index]))),
        themeColor('muted'),
        isBinary.value ? 1.6 : 1,
        elements.length === 4 ? 0.35 : 0.8,
      ),
      segments(candidates.value.flatMap(errorBar), SERIES_COLORS[1], 1.4),
    ],
  };
});

function table(): CsvCell[][] {
  return [
    [
      'formula',
      'id',
      'kind',
      ...diagram.elements,
      'formation_energy_per_atom (eV/atom)',
      'distance to the hull (eV/atom)',
      'low',
      'high',
    ],
    ...diagram.phases.map(({ formula, id, fractions, energy, energyAboveHull }) => [
      formula,
      id,
      'known',
      ...fractions,
      energy,
      energyAboveHull,
    ]),
    ...diagram.candidates.map(({ formula, id, fractions, energy, hullEnergy }) => [
      formula,
      id,
      'predicted',
      ...fractions,
      energy.value,
      ...[energy.value, ...(energy.interval ?? [])].map((value) => value - hullEnergy),
    ]),
  ];
}

function drag({ buttons, movementX, movementY }: PointerEvent): void {
  if (buttons === 1 && diagram.elements.length === 4)
    Object.assign(turn, { around: turn.around + movementX / 150, tilt: turn.tilt + movementY / 150 });
}
</script>

<template>
  <section class="card field diagram" aria-label="Phase diagram">
    <div class="frame">
      <ChartCanvas
        :class="isBinary ? 'wide' : 'square'"
        :option
        :table
        :label="`Phase diagram of ${diagram.elements.join('-')} with ${stable.length} stable phases and ${candidates.length} candidates`"
        @pointermove="drag"
        @pick="(series, index) => emit('open', groups[series][index].entry, groups[series][index].id)"
      />
    </div>
    <div class="row wrap small key">
      <span>● stable</span>
      <span v-if="diagram.candidates.length > 0"
        ><span class="candidate">◆</span> predicted, with its 90% interval</span
      >
      <ColorBar class="heights" :scale title="above the hull (eV/atom)" />
      <label v-if="diagram.elements.length === 4" class="row"
        >Turn <input v-model.number="turn.around" type="range" min="-3.14" max="3.14" step="0.05"
      /></label>
    </div>
    <p v-if="candidates.length > 0 && !isBinary" class="small muted key">
      A bar that reaches below its diamond may be stable. An edge of the diagram is as long as 1.7 eV/atom.
    </p>
  </section>
</template>

<style scoped>
.diagram {
  min-height: 0;
  padding-block: 8px;
}

.frame {
  display: grid;
  flex: 1;
  place-items: center;
  min-height: 0;
  container-type: size;
}

.wide {
  width: 100%;
  height: 100%;
}

.square {
  width: 100cqmin;
  height: 100cqmin;
}

.key {
  justify-content: center;
  gap: 4px 18px;
  text-align: center;
}

.key .heights {
  width: 220px;
}

.candidate {
  color: #e8793a;
}
</style>
