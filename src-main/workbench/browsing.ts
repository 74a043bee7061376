import { NotFoundError, quote } from '../base/errors.ts';
import { listed } from '../base/text.ts';
import { type PlainStructure, toPlainStructure } from '../chem/structure.ts';
import type { Dataset, LabelColumn } from '../store/datasets.ts';
import type { Entry, EntryQuery } from '../store/entries.ts';
import type { Workspace } from '../store/workspace.ts';
import { histogram, type Histogram } from './histogram.ts';
import { type StructureFacts, structureFacts } from './structure-facts.ts';

export interface DatasetView extends Dataset {
  readonly labels: readonly LabelColumn[];
}

export interface EntryPage {
  readonly total: number;
  readonly entries: readonly Entry[];
}

export interface EntryView extends Omit<Entry, 'structure'> {
  readonly structure: PlainStructure;
  readonly facts: StructureFacts;
}

/** This runs between the window's requests, which a long search would hold up. */
const MOST_SITES_FOR_SYMMETRY = 2500;

/** Quantities with a unit come first, then other numbers, then text. */
function interestOf({ numbers, unit }: LabelColumn): number {
  return Number(numbers > 0) + Number(unit !== null);
}

/** Looking through datasets, and the small edits that go with it. */
export class Browsing {
  private readonly workspace: Workspace;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  datasets(): DatasetView[] {
    const { datasets } = this.workspace;
    return datasets.list().map((dataset) => ({
      ...dataset,
      labels: datasets.labelColumns(dataset.id).sort((a, b) => interestOf(b) - interestOf(a)),
    }));
  }

  page(dataset: number, query: EntryQuery): EntryPage {
    const { entries } = this.workspace;
    return {
      total: entries.count(dataset, query.search),
      entries: entries.find(dataset, query).map((entry) => entries.get(entry)),
    };
  }

  *everyEntry(dataset: string, search?: string): Generator<Entry> {
    const { datasets, entries } = this.workspace;
    for (const entry of entries.find(datasets.get(dataset).id, { search, offset: 0, limit: -1 }))
      yield entries.get(entry);
  }

  histogram(dataset: number, of: 'sites' | number, search?: string): Histogram {
    return histogram(this.workspace.entries.values(dataset, of, search));
  }

  entry(id: number): EntryView {
    const entry = this.workspace.entries.get(id);
    const structure = this.workspace.structures.structure(entry.structure);
    return {
      ...entry,
      structure: toPlainStructure(structure),
      facts: structureFacts(structure, MOST_SITES_FOR_SYMMETRY),
    };
  }

  describeLabel(dataset: number, column: number, name: string, unit: string | null): void {
    this.workspace.datasets.describeLabelColumn(dataset, column, name, unit);
  }

  /** An excluded entry stays in its dataset, but later runs leave it out. */
  setExcluded(entry: number, excluded: boolean): void {
    this.workspace.entries.setExcluded(this.workspace.entries.get(entry).entry, excluded);
  }

  setExcludedByIds(datasetName: string, ids: readonly string[], excluded: boolean): void {
    const { datasets, entries } = this.workspace;
    const dataset = datasets.get(datasetName).id;
    const unknown = ids.filter((id) => entries.withId(dataset, id) === undefined);
    if (unknown.length > 0)
      throw new NotFoundError(`${quote(datasetName)} has no structure ${listed(unknown.map(quote))}.`);
    this.workspace.transaction(() => {
      for (const entry of ids.flatMap((id) => entries.withId(dataset, id) ?? []))
        entries.setExcluded(entry, excluded);
    });
  }
}
