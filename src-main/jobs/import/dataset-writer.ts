import { quote } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { siteCount } from '../../chem/structure.ts';
import type { StructureRecord } from '../../formats/records.ts';
import type { Workspace } from '../../store/workspace.ts';

/** A commit waits for the disk, so it should carry much; it also holds the write lock, so not too much. */
const SITES_PER_COMMIT = 30_000;

const MAX_WARNINGS = 100;

/** Adds structures to a dataset, which it creates with the first of them. */
export class DatasetWriter {
  imported = 0;
  alreadyPresent = 0;
  /** Labels that had another value before. */
  replacedLabels = 0;
  private readonly workspace: Workspace;
  private readonly name: string;
  private readonly note: string | null;
  private readonly columns = new Map<string, number>();
  private readonly renamed: string[] = [];
  private readonly ofStructures: string[] = [];
  private pending: { record: StructureRecord; source: string }[] = [];
  private pendingSites = 0;

  constructor(workspace: Workspace, name: string, note: string | null) {
    this.workspace = workspace;
    this.name = name;
    this.note = note;
  }

  add(record: StructureRecord, source: string): void {
    this.pending.push({ record, source });
    this.pendingSites += siteCount(record.structure) + 10;
    if (this.pendingSites >= SITES_PER_COMMIT) this.commit();
  }

  /** LMDB first and SQLite last: a crash in between leaves spare values, never missing ones. */
  commit(): void {
    if (this.pending.length === 0) return;
    const { structures, datasets, entries } = this.workspace;
    const keys = structures.add(this.pending.map(({ record }) => record.structure));
    this.workspace.transaction(() => {
      const dataset = datasets.ensure(this.name, this.note);
      this.pending.forEach(({ record, source }, index) => {
        const { entry, name, isNew } = entries.add(dataset, record, keys[index], source);
        if (isNew) this.imported++;
        else this.alreadyPresent++;
        if (isNew && name !== record.id) this.renamed.push(quote(name));
        this.ofStructures.push(...record.warnings.map((warning) => `${name}: ${warning}`));
        for (const [label, value] of record.labels) {
          const column = this.columns.get(label) ?? datasets.ensureLabelColumn(dataset, label);
          this.columns.set(label, column);
          this.replacedLabels += Number(datasets.setLabel(entry, column, value, isNew));
        }
      });
    });
    this.pending = [];
    this.pendingSites = 0;
  }

  warnings(): string[] {
    const { renamed, ofStructures, replacedLabels } = this;
    const hidden = ofStructures.length - MAX_WARNINGS;
    return [
      renamed.length > 0 &&
        `${counted(renamed.length, 'structure')} had the id of another and got a suffix: ${listed(renamed, 3)}.`,
      replacedLabels > 0 &&
        `${counted(replacedLabels, 'label')} had another value before, which was replaced.`,
      ...ofStructures.slice(0, MAX_WARNINGS),
      hidden > 0 && `${counted(hidden, 'more warning')} can be read beside the structures.`,
    ].filter((warning) => warning !== false);
  }
}
