import { csvLine } from '../base/csv.ts';
import { NotFoundError, UserError } from '../base/errors.ts';
import { familyNamed } from '../families/families.ts';
import { readSeriesResults, type SeriesResults } from '../families/signals/series-results.ts';
import { SignalPlan } from '../families/signals/signal-plan.ts';
import { type Signal, stepCount } from '../subjects/subjects.ts';
import { Part } from './part.ts';

/** JSON has no NaN. */
type Values = readonly (number | null)[];

export interface SignalView extends Pick<Signal, 'quantity' | 'unit' | 'names' | 'clock' | 'atoms'> {
  readonly steps: number;
  /** Of the first step's graph. */
  readonly edges: number;
  readonly graphChanges: boolean;
}

/** A run's test split, in its own steps and nodes. */
export interface ForecastView extends Pick<Signal, 'names' | 'unit'> {
  readonly fills: boolean;
  readonly aheads: readonly number[];
  readonly firstStep: number;
  readonly steps: number;
  /** The trajectory that the signal came from, the site of each node, and how many frames a step has. */
  readonly atoms?: NonNullable<Signal['atoms']> & { readonly framesPerStep: number };
}

/** Along the test split for one node, or across the nodes for one step. */
export interface Comparison {
  readonly actual: Values;
  readonly predicted: Values;
}

/** More could not be told apart in a picture. */
const MOST_CORRELATED = 250;

function listOf(length: number, valueAt: (place: number) => number | undefined): Values {
  return Array.from({ length }, (_, place) => {
    const value = valueAt(place) ?? NaN;
    return Number.isNaN(value) ? null : Number(value.toPrecision(6));
  });
}

/** Pearson's, over the steps at which both are known. */
function correlation(a: Float32Array, b: Float32Array): number {
  let [count, sumA, sumB, squaresA, squaresB, products] = [0, 0, 0, 0, 0, 0];
  for (let step = 0; step < a.length; step++) {
    const x = a[step];
    const y = b[step];
    if (Number.isNaN(x + y)) continue;
    count++;
    sumA += x;
    sumB += y;
    squaresA += x * x;
    squaresB += y * y;
    products += x * y;
  }
  return (
    (count * products - sumA * sumB) /
    Math.sqrt((count * squaresA - sumA ** 2) * (count * squaresB - sumB ** 2))
  );
}

/** Looking at signals, and at what runs have predicted of them. */
export class Signals extends Part {
  private last: { run: number; signal: Signal; plan: SignalPlan; results: SeriesResults } | undefined;

  view(entry: number): SignalView {
    const signal = this.signal(entry);
    const { quantity, unit, names, clock, atoms, graphs } = signal;
    return {
      quantity,
      unit,
      names,
      clock,
      atoms,
      steps: stepCount(signal),
      edges: graphs[0].weights.length,
      graphChanges: graphs.length > 1,
    };
  }

  values(entry: number, node: number): Values {
    const signal = this.signal(entry);
    return listOf(stepCount(signal), (step) => signal.values.at(step * signal.names.length + node));
  }

  /** Among the first nodes. */
  correlations(entry: number): Values[] {
    const signal = this.signal(entry);
    const { names, values } = signal;
    const columns = names
      .slice(0, MOST_CORRELATED)
      .map((_, node) =>
        new Float32Array(stepCount(signal)).map((_value, step) => values[step * names.length + node]),
      );
    const lower = columns.map((column, row) =>
      columns.slice(0, row + 1).map((other) => correlation(column, other)),
    );
    return lower.map((_, row) =>
      listOf(lower.length, (column) => lower[Math.max(row, column)][Math.min(row, column)]),
    );
  }

  forecast(run: number): ForecastView {
    const { signal, plan } = this.open(run);
    const { series, bounds, layout, fills, options } = plan;
    const { atoms, names, unit } = signal;
    return {
      names: series.nodes.map((node) => names[node]),
      unit,
      fills,
      aheads: layout.aheads,
      firstStep: bounds[2],
      steps: bounds[3] - bounds[2],
      atoms: atoms && {
        entry: atoms.entry,
        sites: series.nodes.map((node) => atoms.sites[node]),
        framesPerStep: options.coarsen,
      },
    };
  }

  /** `step` counts from the start of the test split. */
  compare(run: number, target: number, at: { node: number } | { step: number }): Comparison {
    const { plan, results } = this.open(run);
    const [width, steps] = [plan.series.nodes.length, plan.bounds[3] - plan.bounds[2]];
    const cellAt = (place: number): number =>
      'node' in at ? place * width + at.node : at.step * width + place;
    const length = 'node' in at ? steps : width;
    return {
      actual: listOf(length, (place) => plan.series.values.at(plan.bounds[2] * width + cellAt(place))),
      predicted: listOf(length, (place) => results.test.at(target * steps * width + cellAt(place))),
    };
  }

  /** A forecaster's steps past the end of the signal, or an imputer's whole signal with its gaps filled. Steps count from 1. */
  finalRows(run: number): { step: number; values: Values }[] {
    const { plan, results } = this.open(run);
    const { nodes, steps } = plan.series;
    const numbers = plan.fills
      ? Array.from({ length: steps }, (_, step) => step + 1)
      : plan.layout.aheads.map((ahead) => steps + ahead);
    return numbers.map((step, row) => ({
      step,
      values: nodes.map((_, node) => Number(results.final[row * nodes.length + node].toPrecision(7))),
    }));
  }

  finalTable(run: number): string {
    return [
      ['step', ...this.forecast(run).names],
      ...this.finalRows(run).map(({ step, values }) => [step, ...values]),
    ]
      .map(csvLine)
      .join('');
  }

  private open(run: number): NonNullable<Signals['last']> {
    if (this.last?.run === run) return this.last;
    const { settings, dataset, scores } = this.workspace.runs.get(run);
    if (!familyNamed(settings.family).ownKinds.includes('signal') || scores === null)
      throw new UserError(`Run ${run} is not a finished run on a signal.`);
    const entry = this.workspace.entries.outlines(dataset).at(0);
    if (entry === undefined) throw new NotFoundError('The run’s signal has been deleted.');
    const signal = this.signal(entry.entry);
    return (this.last = {
      run,
      signal,
      plan: new SignalPlan(signal, settings),
      results: readSeriesResults(this.workspace.runFolder(run)),
    });
  }

  private signal(entry: number): Signal {
    const subject = this.workspace.structures.subject(this.workspace.entries.get(entry).structure);
    if (!('quantity' in subject)) throw new UserError('This entry is not a signal.');
    return subject;
  }
}
