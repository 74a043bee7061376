import { quote, UserError } from '../base/errors.ts';
import { structureWarnings } from '../chem/structure-checks.ts';
import type { Structure } from '../chem/structure.ts';
import type { LabelValue } from '../formats/records.ts';
import { DatasetWriter } from '../jobs/import/dataset-writer.ts';
import type { EntryFilter } from '../store/dataset-index.ts';
import type { Trashed } from '../store/trash.ts';
import { Part } from './part.ts';

/** Changing datasets, their entries and their labels. A dataset is given by its number or its name. */
export class Editing extends Part {
  rename(dataset: number | string, name: string): void {
    const { datasets } = this.workspace;
    this.workspace.transaction(() => {
      datasets.rename(datasets.get(dataset).id, name);
    });
  }

  /** Makes a subset, or merges into a dataset that exists. Returns the job's number; its report is an import's. */
  copy(dataset: number | string, filter: EntryFilter, into: string): number {
    const { id, name } = this.workspace.datasets.get(dataset);
    if (name === into) throw new UserError('Name another dataset to copy into.');
    return this.queue.submit(`Copy into ${into}`, { kind: 'copy', from: id, filter, dataset: into });
  }

  /** Adds the labels space_group and crystal_system. Returns the job's number. */
  findSymmetry(dataset: number | string): number {
    const { id, name } = this.workspace.datasets.get(dataset);
    return this.queue.submit(`Find the symmetry of ${name}`, { kind: 'symmetry', dataset: id });
  }

  /** To the trash: the entries that `choice` names or lets pass, else the dataset. Returns the number to restore it by. */
  remove(which: number | string, choice?: EntryFilter | readonly number[]): number {
    const { datasets, indexes, trash, runs } = this.workspace;
    const dataset = datasets.get(which);
    if (runs.list().some((run) => run.dataset === dataset.id && ['queued', 'running'].includes(run.status)))
      throw new UserError(`A run is training on ${quote(dataset.name)}; pause or cancel it first.`);
    if (choice === undefined) return trash.add(dataset);
    const entries = 'length' in choice ? choice : [...indexes.of(dataset.id).select(choice)];
    if (entries.length === 0) throw new UserError('No structure is chosen, so there is nothing to delete.');
    return trash.add(dataset, entries);
  }

  trash(): Trashed[] {
    return this.workspace.trash.list();
  }

  /** Returns the dataset that has it again. */
  restore(item: number): number {
    return this.workspace.trash.restore(item);
  }

  emptyTrash(): void {
    for (const screen of this.workspace.trash.empty()) this.workspace.removeScreeningFiles(screen);
  }

  describeLabel(dataset: number, column: number, name: string, unit: string | null): void {
    this.workspace.datasets.describeLabelColumn(dataset, column, name, unit);
  }

  /** Null removes the value. */
  setLabel(entry: number, name: string, value: LabelValue | null): void {
    const { datasets, entries } = this.workspace;
    this.workspace.transaction(() => {
      const { id } = datasets.get(entries.get(entry).dataset);
      const column = datasets.ensureLabelColumn(id, name);
      if (value === null) datasets.removeLabel(entry, column);
      else datasets.setLabel(entry, column, value);
      datasets.touch(id);
    });
  }

  /** An excluded entry stays in its dataset, but later runs and hulls leave it out. */
  setExcluded(entry: number, excluded: boolean): void {
    this.workspace.entries.setExcluded(this.workspace.entries.get(entry).entry, excluded);
  }

  setExcludedByIds(dataset: string, ids: readonly string[], excluded: boolean): void {
    const { datasets, entries } = this.workspace;
    this.workspace.transaction(() => {
      for (const entry of entries.withIds(datasets.get(dataset), ids)) entries.setExcluded(entry, excluded);
    });
  }

  /** Without labels: those of the structure that it was made from are not its own. Returns the entry. */
  addStructure(dataset: string, id: string, structure: Structure): number {
    const writer = new DatasetWriter(this.workspace, dataset, 'edited');
    writer.add({ id, structure, labels: new Map(), warnings: structureWarnings(structure) }, 'edited');
    writer.commit();
    return writer.entries[0];
  }
}
