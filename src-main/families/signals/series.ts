import { UserError } from '../../base/errors.ts';
import type { Random } from '../../base/random.ts';
import { deviation, mean, sum } from '../../base/statistics.ts';
import { type EdgeTable, edgeTable, type Signal, stepCount } from '../../subjects/subjects.ts';
import type { WindowOptions } from './options.ts';

const DAY_MS = 86_400_000;

/** A signal as a run sees it: coarsened, without its silent nodes, and with weights on its edges. */
export interface Series {
  readonly steps: number;
  /** Which of the signal's nodes are kept. */
  readonly nodes: readonly number[];
  /** [steps, nodes], NaN where missing. */
  readonly values: Float32Array;
  readonly stepsPerDay: number | undefined;
  graphAt(step: number): EdgeTable;
  /** Days since a Monday began. */
  dayAt(step: number): number;
}

function coarsened(signal: Signal, { coarsen, coarsenBy }: WindowOptions): Float32Array {
  if (coarsen === 1) return signal.values;
  const nodes = signal.names.length;
  const join = { mean, sum, max: (values: number[]): number => Math.max(...values) }[coarsenBy];
  return new Float32Array(Math.floor(stepCount(signal) / coarsen) * nodes).map((_, cell) => {
    const first = Math.floor(cell / nodes) * coarsen * nodes + (cell % nodes);
    const known = Array.from({ length: coarsen }, (_own, step) => signal.values[first + step * nodes]).filter(
      (value) => !Number.isNaN(value),
    );
    // A sum of fewer values would pass for a low one.
    return known.length === 0 || (coarsenBy === 'sum' && known.length < coarsen) ? NaN : join(known);
  });
}

/** exp(−d² / σ²), with σ the standard deviation of the distances (Li et al. 2018). */
function weighted(
  { sources, targets, weights }: EdgeTable,
  hasDistances: boolean,
  threshold: number,
  placeOf: Int32Array,
): EdgeTable {
  const width = hasDistances ? deviation([...weights]) || mean([...weights]) : 1;
  const edges = Array.from(
    weights,
    (value, edge) =>
      [
        placeOf[sources[edge]],
        placeOf[targets[edge]],
        hasDistances ? Math.exp(-((value / width) ** 2)) : value,
      ] as const,
  );
  return edgeTable(
    edges.filter(([from, to, weight]) => from >= 0 && to >= 0 && (!hasDistances || weight >= threshold)),
  );
}

/** Which nodes are silent is decided on the first share `trainShare` of the steps. */
export function seriesOf(signal: Signal, options: WindowOptions, trainShare: number): Series {
  const { coarsen, leastActivity } = options;
  const [all, width] = [coarsened(signal, options), signal.names.length];
  const steps = all.length / width;
  const known = Math.round(trainShare * steps);
  const nodes = [...signal.names.keys()].filter((node) => {
    let active = 0;
    for (let step = 0; step < known; step++) active += Number(Boolean(all[step * width + node]));
    return active >= leastActivity * known;
  });
  if (nodes.length === 0) throw new UserError('No node is as active as leastActivity asks.');
  const placeOf = new Int32Array(width).fill(-1);
  nodes.forEach((node, place) => (placeOf[node] = place));
  const graphs = new Map<number, EdgeTable>();
  const { clock } = signal;
  const byClock = clock && DAY_MS / (clock.step * coarsen);
  const stepsPerDay =
    options.stepsPerDay ?? (byClock !== undefined && byClock >= 1 ? Math.round(byClock) : undefined);
  return {
    steps,
    nodes,
    stepsPerDay,
    values: nodes.length === width ? all : all.filter((_, cell) => placeOf[cell % width] >= 0),
    graphAt(step) {
      const index = Math.min(signal.graphs.length, (step + 1) * coarsen) - 1;
      const graph =
        graphs.get(index) ??
        weighted(signal.graphs[index], signal.hasDistances, options.kernelThreshold, placeOf);
      graphs.set(index, graph);
      return graph;
    },
    // 1970 began on a Thursday.
    dayAt: (step) =>
      clock ? 3 + (clock.start + step * coarsen * clock.step) / DAY_MS : step / (stepsPerDay ?? 1),
  };
}

/** Marks about this share of [steps, nodes], in stretches of time that are from half to one and a half blocks long. */
export function hideBlocks(
  steps: number,
  nodes: number,
  share: number,
  block: number,
  random: Random,
): Uint8Array {
  const hidden = new Uint8Array(steps * nodes);
  // Stretches may overlap.
  const chance = -Math.log(1 - share) / block;
  for (let node = 0; node < nodes; node++) {
    for (let start = -2 * block; start < steps; start++) {
      if (random.next() >= chance) continue;
      const end = Math.min(steps, start + Math.max(1, Math.round(block * random.between(0.5, 1.5))));
      for (let step = Math.max(0, start); step < end; step++) hidden[step * nodes + node] = 1;
    }
  }
  return hidden;
}

/** Between the nearest known values of one node among the steps from 0 up to `end`. NaN if it has none. */
export function interpolate(valueAt: (step: number) => number, step: number, end: number): number {
  let [before, after] = [step, step];
  while (before >= 0 && Number.isNaN(valueAt(before))) before--;
  while (after < end && Number.isNaN(valueAt(after))) after++;
  if (before < 0 || after === end || before === after)
    return before >= 0 ? valueAt(before) : after < end ? valueAt(after) : NaN;
  return valueAt(before) + ((step - before) * (valueAt(after) - valueAt(before))) / (after - before);
}
