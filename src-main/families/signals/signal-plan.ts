import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { counted } from '../../base/text.ts';
import { EMPTY_GRAPH, type Graph } from '../../graph/graph.ts';
import { type Split, SPLITS } from '../../learn/evaluation/splits.ts';
import { fitScaler, type Scaler } from '../../learn/model/scalers.ts';
import type { Target } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import type { Example, Row, Task } from '../../learn/training/examples.ts';
import type { Signal } from '../../subjects/subjects.ts';
import { NO_ELEMENTS, type Plan } from '../plan.ts';
import { type WindowLayout, windowLayout, type WindowOptions, windowSchema } from './options.ts';
import { hideBlocks, interpolate, type Series, seriesOf } from './series.ts';

/** A node in a window is a row of its own, and rows cost memory. */
const MOST_ROWS = 2e6;

/** To forecast, `start` is the first step that is not seen. To fill, it is the first that is filled. `final` hides nothing. */
export interface Window {
  readonly split: Split | 'final';
  readonly start: number;
}

/** Windows over a signal. The splits follow each other in time, and a window belongs to the one that holds all of its labels. */
export class SignalPlan implements Plan {
  readonly input = { features: 0, edgeTypes: 1 };
  readonly series: Series;
  readonly layout: WindowLayout;
  readonly options: WindowOptions;
  /** The steps at which each split begins, and the last ends. */
  readonly bounds: readonly number[];
  private readonly signal: Signal;
  private readonly seed: number;
  private readonly scaler: Scaler;
  /** The values that a model may read: to fill, without those that are hidden for good, to be scored. */
  private readonly visible: Float32Array;
  private readonly width: number;

  constructor(signal: Signal, settings: TrainingSettings) {
    const { valShare, testShare, folds, splitSeed } = settings;
    if (folds !== undefined) throw new UserError('A signal is split in time, so it has no folds.');
    const options = (this.options = z.object(windowSchema.shape).parse(settings.options));
    const { steps, nodes, values, stepsPerDay } = (this.series = seriesOf(
      signal,
      options,
      1 - valShare - testShare,
    ));
    [this.signal, this.seed, this.layout, this.width] = [
      signal,
      splitSeed,
      windowLayout(options),
      nodes.length,
    ];
    if (
      stepsPerDay === undefined &&
      (options.periods + options.trends > 0 || options.timeOfDay || options.workday)
    )
      throw new UserError('The table has no times of day, so give stepsPerDay.');
    if (options.periods + options.trends > 0 && options.horizon > (stepsPerDay ?? 0))
      throw new UserError(
        'With periods or trends the horizon may be at most a day, or they would lie in the future.',
      );
    if (this.fills && this.layout.steps <= 2 * options.warmUp)
      throw new UserError('lags must be more than twice warmUp.');
    this.bounds = [0, 1 - valShare - testShare, 1 - testShare, 1].map((share) => Math.round(share * steps));
    const hidden =
      this.fills &&
      hideBlocks(steps, nodes.length, options.hiddenShare, options.hiddenBlock, new Random(splitSeed));
    this.visible = hidden ? values.map((value, cell) => (hidden[cell] ? NaN : value)) : values;
    this.scaler = fitScaler([...this.visible.subarray(0, this.bounds[1] * nodes.length)], settings);
  }

  get fills(): boolean {
    return this.options.mode === 'fill';
  }

  /** In the order of time. */
  windows(split: Window['split']): Window[] {
    const { periods, trends, horizon, warmUp, stride = this.fills ? 8 : 1 } = this.options;
    const { steps, stepsPerDay = 0 } = this.series;
    if (split === 'final' && !this.fills) return [{ split, start: steps }];
    const [from, to] = split === 'final' ? [0, steps] : this.bounds.slice(SPLITS.indexOf(split));
    const first = this.fills
      ? from
      : Math.max(from, this.layout.steps, stepsPerDay * Math.max(periods, 7 * trends));
    const gap = split === 'train' ? stride : this.fills ? this.layout.steps - 2 * warmUp : 1;
    const count = Math.max(0, Math.floor((to - (this.fills ? 1 : horizon) - first) / gap) + 1);
    return Array.from({ length: count }, (_, place) => ({ split, start: first + place * gap }));
  }

  /** The cells of [steps, nodes] that a window is asked for. To forecast, one for each node, at its start. */
  cells(window: Window): number[] {
    const { width } = this;
    const span = this.fills
      ? Math.min(this.layout.steps - 2 * this.options.warmUp, this.endOf(window) - window.start)
      : 1;
    const all = Array.from({ length: span * width }, (_, place) => window.start * width + place);
    if (!this.fills) return all;
    const [read, known] = [this.reader(window), window.split === 'train' ? this.visible : this.series.values];
    return all.filter(
      (cell) => Number.isNaN(read(cell)) && (window.split === 'final' || !Number.isNaN(known[cell])),
    );
  }

  example(window: Window, { entry, structure }: { entry: number; structure: string }): Example {
    const { values } = this.series;
    const sites = this.cells(window).map((cell): Row => ({
      composition: NO_ELEMENTS,
      labels: this.fills
        ? [values[cell]]
        : this.layout.aheads.map((ahead) => values.at(cell + (ahead - 1) * this.width) ?? NaN),
    }));
    const id = `${window.split} ${window.start}`;
    return {
      entry,
      id,
      structure: `${structure} ${id}`,
      split: window.split === 'final' ? 'test' : window.split,
      composition: NO_ELEMENTS,
      labels: [],
      sites,
    };
  }

  task(entry: { entry: number; structure: string }): Task {
    const { quantity, unit } = this.signal;
    const windows = SPLITS.map((split) => this.windows(split));
    if (windows.some(({ length }) => length === 0))
      throw new UserError(
        `${counted(this.series.steps, 'step is', 'steps are')} too few for such windows in every split; shorten the lags, the horizon or the histories.`,
      );
    if (
      windows.flat().length * this.width * (this.fills ? this.options.hiddenShare * this.layout.steps : 1) >
      MOST_ROWS
    )
      throw new UserError(
        `These windows would have more than ${counted(MOST_ROWS, 'row')}; raise the stride, or coarsen.`,
      );
    const names =
      this.layout.aheads.length > 1 ? this.layout.aheads.map((ahead) => `${quantity} +${ahead}`) : [quantity];
    const examples = windows.flat().map((window) => this.example(window, entry));
    return {
      targets: names.map((name): Target => ({
        name,
        unit,
        kind: 'regression',
        ...this.scaler,
        perSite: true,
      })),
      examples: examples.filter(({ sites = [] }) => sites.some(({ labels }) => !labels.every(Number.isNaN))),
      split: 'time',
      baselines: this.baselines(),
    };
  }

  graph(part: string): Graph {
    const window = windowOf(part);
    const { series, width, options, fills } = this;
    const { steps, channels, aheads, rowWidth } = this.layout;
    const [first, end, read] = [
      window.start - (fills ? options.warmUp : steps),
      this.endOf(window),
      this.reader(window),
    ];
    const scaled = (value: number): number =>
      Number.isNaN(value) ? 0 : (value - this.scaler.center) / this.scaler.scale;
    const days = [
      ...Array.from({ length: options.periods }, (_, day) => day + 1),
      ...Array.from({ length: options.trends }, (_, week) => 7 * (week + 1)),
    ];
    const history = aheads.flatMap((ahead) =>
      days.map((day) => window.start + ahead - 1 - day * (series.stepsPerDay ?? 0)),
    );
    const nodeValues = new Float32Array(width * rowWidth);
    for (let place = 0; place < steps; place++) {
      const [step, day] = [first + place, series.dayAt(first + place)];
      const clock = [
        ...(options.timeOfDay ? [Math.sin(2 * Math.PI * day), Math.cos(2 * Math.PI * day)] : []),
        ...(options.workday ? [Number(day % 7 < 5)] : []),
      ];
      for (let node = 0; node < width; node++) {
        const value = step >= 0 && step < end ? read(step * width + node) : NaN;
        const at = node * rowWidth + place * channels;
        nodeValues[at] = scaled(
          Number.isNaN(value)
            ? interpolate((other) => read(other * width + node), Math.max(0, Math.min(end - 1, step)), end)
            : value,
        );
        nodeValues[at + 1] = Number(!Number.isNaN(value));
        for (let channel = 2; channel < channels; channel++) nodeValues[at + channel] = clock[channel - 2];
      }
    }
    for (const [place, step] of history.entries())
      for (let node = 0; node < width; node++)
        nodeValues[node * rowWidth + steps * channels + place] = scaled(read(step * width + node));
    const [cells, { sources, targets, weights }] = [
      Int32Array.from(this.cells(window)),
      series.graphAt(Math.min(end, first + steps) - 1),
    ];
    return {
      ...EMPTY_GRAPH,
      nodeValues,
      nodeMultiplicity: new Float32Array(width).fill(1),
      nodeOfSite: cells.map((cell) => cell % width),
      stepOfSite: cells.map((cell) => Math.floor(cell / width) - first),
      sender: sources,
      receiver: targets,
      distance: new Float32Array(weights.length),
      edgeWeight: weights,
    };
  }

  /** A window reads no step from this one on: neither its own future, nor a later split. */
  private endOf({ split, start }: Window): number {
    if (!this.fills) return start;
    return split === 'final' ? this.series.steps : this.bounds[SPLITS.indexOf(split) + 1];
  }

  /** An imputer's training window hides further values of its own, which are its labels. */
  private reader({ split, start }: Window): (cell: number) => number {
    const { visible, width, options, layout } = this;
    if (split === 'final') return (cell) => this.series.values[cell];
    if (!this.fills || split !== 'train') return (cell) => visible[cell];
    const random = new Random(this.seed, start + 1);
    const hidden = hideBlocks(layout.steps, width, options.hiddenShare, options.hiddenBlock, random);
    // Real gaps are often single values. A model that has seen only long ones corrects them by far too much.
    for (const cell of hidden.keys()) if (random.between(0, 1) < options.hiddenShare / 4) hidden[cell] = 1;
    const offset = (start - options.warmUp) * width;
    return (cell) => (cell >= offset && hidden.at(cell - offset) === 1 ? NaN : visible[cell]);
  }

  /** The historical mean is each node's over the training steps, at the same time of day where that is known. */
  private baselines(): Task['baselines'] {
    const { width, visible, layout } = this;
    const period =
      this.series.stepsPerDay !== undefined && this.bounds[1] >= 2 * this.series.stepsPerDay
        ? this.series.stepsPerDay
        : 1;
    const [totals, counts] = [0, 1].map(() => new Float64Array(period * width));
    visible.subarray(0, this.bounds[1] * width).forEach((value, cell) => {
      if (Number.isNaN(value)) return;
      totals[cell % totals.length] += value;
      counts[cell % totals.length]++;
    });
    const by =
      (guess: (along: (step: number) => number, step: number, end: number, cell: number) => number) =>
      ({ id }: Example, target: number): number[] => {
        const window = windowOf(id);
        const read = this.reader(window);
        return this.cells(window).map((cell) => {
          const value = guess(
            (step) => read(step * width + (cell % width)),
            Math.floor(cell / width),
            this.endOf(window),
            cell + ((layout.aheads.at(target) ?? 1) - 1) * width,
          );
          return Number.isNaN(value) ? this.scaler.center : value;
        });
      };
    return {
      lastValue: by((along, step) => (step > 0 ? interpolate(along, step - 1, step) : NaN)),
      historicalMean: by(
        (_along, _step, _end, cell) => totals[cell % totals.length] / counts[cell % totals.length],
      ),
      ...(this.fills && { interpolation: by(interpolate) }),
    };
  }
}

export function windowOf(part: string): Window {
  const [split, start] = part.split(' ');
  return { split: split as Window['split'], start: Number(start) };
}
