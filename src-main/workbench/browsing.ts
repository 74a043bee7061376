import { setTimeout as sleep } from 'node:timers/promises';
import { NotFoundError } from '../base/errors.ts';
import type { Grid } from '../chem/grid.ts';
import { type PlainStructure, toPlainStructure } from '../chem/structure.ts';
import { includesForces } from '../formats/calculation-labels.ts';
import { hasAtoms } from '../subjects/subjects.ts';
import type { Dataset, LabelColumn } from '../store/datasets.ts';
import type { EntryFilter, Field, Ordering } from '../store/dataset-index.ts';
import type { Entry } from '../store/entries.ts';
import type { SiteColumn } from '../store/site-labels.ts';
import { type CalculationView, calculationView } from './calculation-view.ts';
import { histogram, type Histogram } from './histogram.ts';
import { ownTargets } from './own-targets.ts';
import { Part } from './part.ts';

export interface DatasetView extends Dataset {
  readonly labels: readonly LabelColumn[];
  readonly siteLabels: readonly SiteColumn[];
  /** Of a signal or a network, which have no columns. */
  readonly targets: readonly string[];
  /** Whether a potential could learn from it. */
  readonly hasForces: boolean;
  /** The entry, if the dataset is one signal, network or trajectory. */
  readonly only?: number;
}

export interface EntryQuery extends Ordering {
  readonly filter?: EntryFilter;
  readonly offset: number;
  readonly limit: number;
}

export interface ElementSummary {
  readonly symbol: string;
  readonly count: number;
  readonly mean: number | null;
}

export interface Scatter {
  readonly total: number;
  readonly points: readonly [x: number, y: number, color: number | null, entry: number][];
}

const MOST_POINTS = 5000;

export interface EntryPage {
  readonly total: number;
  readonly entries: readonly Entry[];
}

export interface EntryView extends Omit<Entry, 'structure'> {
  /** Changes when a run of dynamics has grown. */
  readonly version: string;
  /** Null if it has no atoms. */
  readonly structure: PlainStructure | null;
  /** Each has a value for each site, null where it is missing. */
  readonly siteLabels: readonly (readonly [string, readonly (number | null)[]])[];
  readonly calculation?: CalculationView;
  /** Their values are asked for one by one. */
  readonly grids?: readonly Omit<Grid, 'values'>[];
}

/** Quantities with a unit come first, then other numbers, then text, and last the six parts of a tensor. */
function interestOf({ name, numbers, unit }: LabelColumn): number {
  if (/(?:stress|virials?)_[xyz]{2}$/i.test(name)) return -1;
  return Number(numbers > 0) + Number(unit !== null);
}

/** Looking through datasets. */
export class Browsing extends Part {
  datasets(): DatasetView[] {
    const { datasets, siteLabels, entries } = this.workspace;
    return datasets.list().map((dataset) => ({
      ...dataset,
      labels: datasets.labelColumns(dataset.id).sort((a, b) => interestOf(b) - interestOf(a)),
      siteLabels: siteLabels.columns(dataset.id),
      targets: ownTargets(this.workspace, dataset),
      hasForces: this.hasForces(dataset),
      only:
        dataset.entries === 1 && ['signal', 'network', 'trajectory'].includes(dataset.kind)
          ? entries.outlines(dataset.id)[0].entry
          : undefined,
    }));
  }

  page(dataset: number, { filter = {}, offset, limit, ...ordering }: EntryQuery): EntryPage {
    const { entries, indexes } = this.workspace;
    const found = indexes.of(dataset).select(filter, ordering);
    return {
      total: found.length,
      entries: Array.from(found.subarray(offset, offset + limit), (entry) => entries.get(entry)),
    };
  }

  *everyEntry(dataset: string, search?: string): Generator<Entry> {
    const { datasets, entries, indexes } = this.workspace;
    for (const entry of indexes.of(datasets.get(dataset).id).select({ search })) yield entries.get(entry);
  }

  /** Reads all that filters and sorting may need, a field at a time, so that other requests are answered in between. */
  async prepare(dataset: number): Promise<void> {
    const { datasets, indexes } = this.workspace;
    const index = indexes.of(dataset);
    for (const field of [
      'sites',
      ...datasets.labelColumns(dataset).map(({ id }) => id),
      'id',
      'formula',
      'elements',
    ] as const) {
      await sleep(1);
      index.column(field);
    }
    index.mask({ search: 'H' });
  }

  histogram(dataset: number, of: Field, filter: EntryFilter = {}): Histogram {
    const index = this.workspace.indexes.of(dataset);
    return histogram(index.column(of), index.mask(filter));
  }

  /** For each element: the entries that have it, and the mean of a field over them. */
  byElement(dataset: number, of: Field, filter: EntryFilter): ElementSummary[] {
    const index = this.workspace.indexes.of(dataset);
    const [mask, { codes }, { numbers }, systems] = [
      index.mask(filter),
      index.column('elements'),
      index.column(of),
      index.systems(),
    ];
    const [counts, known, totals] = [0, 1, 2].map(() => new Float64Array(systems.length));
    for (let row = 0; row < mask.length; row++) {
      counts[codes[row]] += mask[row];
      if (mask[row] === 0 || Number.isNaN(numbers[row])) continue;
      known[codes[row]]++;
      totals[codes[row]] += numbers[row];
    }
    const sums = new Map<string, { count: number; known: number; total: number }>();
    systems.forEach((symbols, code) => {
      for (const symbol of counts[code] > 0 ? symbols : []) {
        const own = sums.get(symbol) ?? { count: 0, known: 0, total: 0 };
        sums.set(symbol, {
          count: own.count + counts[code],
          known: own.known + known[code],
          total: own.total + totals[code],
        });
      }
    });
    return [...sums].map(([symbol, own]) => ({
      symbol,
      count: own.count,
      mean: own.known > 0 ? own.total / own.known : null,
    }));
  }

  /** Two fields against each other, or with a screening's number its model's map. Of many points, an even sample. */
  scatter(
    dataset: number,
    axes: { x: Field; y: Field } | { screen: number },
    color: Field | undefined,
    filter: EntryFilter,
  ): Scatter {
    const { indexes, screenings } = this.workspace;
    const index = indexes.of(dataset);
    const mask = index.mask(filter);
    const [xs, ys] =
      'x' in axes
        ? [axes.x, axes.y].map((field) => index.column(field).numbers)
        : [0, 1].map(() => new Float64Array(mask.length).fill(NaN));
    for (const [entry, x, y] of 'screen' in axes ? screenings.places(axes.screen) : [])
      [xs[index.rowOf(entry)], ys[index.rowOf(entry)]] = [x, y];
    const rows = index.entries
      .map((_, row) => row)
      .filter((row) => mask[row] === 1 && !Number.isNaN(xs[row] + ys[row]));
    const colors = color === undefined ? undefined : index.column(color).numbers;
    const count = Math.min(rows.length, MOST_POINTS);
    const points = Array.from({ length: count }, (_, place): Scatter['points'][number] => {
      const row = rows[Math.floor((place * rows.length) / count)];
      return [
        xs[row],
        ys[row],
        colors === undefined || Number.isNaN(colors[row]) ? null : colors[row],
        index.entries[row],
      ];
    });
    return { total: rows.length, points };
  }

  entry(id: number): EntryView {
    const entry = this.workspace.entries.get(id);
    const structure = hasAtoms(entry.kind) ? this.workspace.structures.structure(entry.structure) : null;
    const siteLabels = this.workspace.siteLabels.ofEntry(id);
    const units = new Map(
      this.workspace.datasets
        .labelColumns(entry.dataset)
        .flatMap(({ name, unit }) => (unit === null ? [] : [[name, unit] as const])),
    );
    return {
      ...entry,
      version: entry.structure,
      calculation: structure
        ? calculationView({ structure, labels: new Map(entry.labels), units, siteLabels })
        : undefined,
      structure: structure && toPlainStructure(structure),
      grids: structure?.grids?.map(({ values, ...grid }) => grid),
      siteLabels: [...siteLabels].map(([name, values]) => [
        name,
        Array.from(values, (value) => (Number.isNaN(value) ? null : value)),
      ]),
    };
  }

  gridValues(entry: number, grid: number): Float32Array {
    const { entries, structures } = this.workspace;
    const values = structures.atoms(entries.get(entry).structure).grids?.at(grid)?.values;
    if (values === undefined) throw new NotFoundError('This structure has no such grid.');
    return values;
  }

  /** A run's main frame lends its forces to the entry. Of other trajectories, the first is looked into. */
  private hasForces({ id, kind }: Dataset): boolean {
    const { siteLabels, entries, structures } = this.workspace;
    if (includesForces(siteLabels.columns(id).map(({ name }) => name))) return true;
    const key = kind === 'trajectory' ? entries.outlines(id).at(0)?.structure : undefined;
    const subject =
      key === undefined || structures.values(key) === undefined ? undefined : structures.subject(key);
    if (subject === undefined || !('frames' in subject)) return false;
    return includesForces(structures.frame(subject.frames[0]).columns.map(([name]) => name));
  }
}
