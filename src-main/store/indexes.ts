import { type Catalogue, Tables } from './catalogue.ts';
import { DatasetIndex, type SpaceGroups } from './dataset-index.ts';
import type { Datasets } from './datasets.ts';

/** An index of 300,000 entries takes some 100 MB. */
const MOST_KEPT = 3;

/** The indexes of the datasets that were used last, each made anew when its dataset has changed. */
export class Indexes extends Tables {
  private readonly datasets: Datasets;
  private readonly groupsOf: (dataset: number) => SpaceGroups;
  private readonly kept = new Map<number, { revision: number; index: DatasetIndex }>();

  constructor(db: Catalogue, datasets: Datasets, groupsOf: (dataset: number) => SpaceGroups) {
    super(db);
    this.groupsOf = groupsOf;
    this.datasets = datasets;
  }

  of(dataset: number): DatasetIndex {
    const [revision, known] = [this.datasets.revision(dataset), this.kept.get(dataset)];
    const current =
      known?.revision === revision
        ? known
        : { revision, index: new DatasetIndex(this.db, dataset, () => this.groupsOf(dataset)) };
    this.kept.delete(dataset);
    this.kept.set(dataset, current);
    for (const old of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(old);
    return current.index;
  }
}
