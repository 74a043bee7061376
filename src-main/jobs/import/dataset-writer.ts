import { quote, UserError } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { hasAtoms, kindOf, type SubjectKind } from '../../subjects/subjects.ts';
import type { EntryRecord } from '../../formats/records.ts';
import type { Provenance } from '../../store/entries.ts';
import type { ImportReport } from '../../store/jobs.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TwinFinder } from './twins.ts';

/** A commit waits for the disk, so it should carry much; it also holds the write lock, so not too much. */
const SITES_PER_COMMIT = 30_000;

const MAX_WARNINGS = 100;

export const TWIN_WARNING = 'This is the same structure as';

/** Adds structures to a dataset, which it creates with the first of them. */
export class DatasetWriter {
  imported = 0;
  alreadyPresent = 0;
  /** Labels that had another value before. */
  replacedLabels = 0;
  /** The entries that the records became, new or not. */
  readonly entries: number[] = [];
  private readonly workspace: Workspace;
  private readonly name: string;
  private readonly origin: string;
  private readonly note: string | null;
  private readonly twinFinder: TwinFinder;
  private readonly columns = new Map<string, number>();
  private readonly renamed: string[] = [];
  private readonly twins: string[] = [];
  private readonly ofColumns: string[] = [];
  private readonly ofStructures: string[] = [];
  private pending: { record: EntryRecord; provenance: Provenance }[] = [];
  private pendingSites = 0;
  private readonly kinds = new Set<SubjectKind>();

  constructor(workspace: Workspace, name: string, origin: string, note: string | null = null) {
    this.workspace = workspace;
    this.name = name;
    this.origin = origin;
    this.note = note;
    this.twinFinder = new TwinFinder(workspace, workspace.datasets.idOf(name) === undefined);
  }

  add(record: EntryRecord, source: string, origin = this.origin): void {
    this.pending.push({ record, provenance: { source, origin } });
    const { structure } = record;
    this.kinds.add(kindOf(structure));
    this.pendingSites += 10 + ('speciesOfSite' in structure ? structure.speciesOfSite.length : 0);
    if (this.pendingSites >= SITES_PER_COMMIT) this.commit();
  }

  /** For the report. A preview, which adds nothing, calls this itself. */
  noteWarnings(name: string, warnings: readonly string[]): void {
    this.ofStructures.push(...warnings.map((warning) => `${name}: ${warning}`));
  }

  /** Structures first and the catalogue last: a crash in between leaves spare values, never missing ones. */
  commit(): void {
    if (this.pending.length === 0) return;
    const keys = this.workspace.structures.add(this.pending.map(({ record }) => record.structure));
    this.workspace.transaction(() => {
      const dataset = this.workspace.datasets.ensure(this.name, this.note);
      const before = this.workspace.datasets.kind(dataset);
      for (const [index, { record, provenance }] of this.pending.entries())
        this.enter(dataset, record, keys[index], provenance);
      this.workspace.datasets.touch(dataset);
      this.checkCompany(dataset, before);
    });
    this.pending = [];
    this.pendingSites = 0;
  }

  report(rest: Partial<ImportReport> & Pick<ImportReport, 'failed' | 'warnings'>): ImportReport {
    const { imported, alreadyPresent, renamed, twins, ofStructures, replacedLabels } = this;
    const hidden = ofStructures.length - MAX_WARNINGS;
    const own = [
      renamed.length > 0 &&
        `${counted(renamed.length, 'structure')} had the id of another and got a suffix: ${listed(renamed, 3)}.`,
      twins.length > 0 &&
        `${counted(twins.length, 'structure is', 'structures are')} the same as an earlier one under another id; all are kept: ${listed(twins, 3)}.`,
      replacedLabels > 0 &&
        `${counted(replacedLabels, 'label')} had another value before, which was replaced.`,
      ...this.ofColumns,
      ...ofStructures.slice(0, MAX_WARNINGS),
      hidden > 0 && `${counted(hidden, 'more warning')} can be read beside the structures.`,
    ].filter((warning) => warning !== false);
    const dataset = this.workspace.datasets.idOf(this.name) ?? null;
    const kind = this.kinds.size === 1 ? [...this.kinds][0] : undefined;
    return {
      dataset,
      kind,
      imported,
      alreadyPresent,
      labelled: 0,
      ...rest,
      warnings: [...rest.warnings, ...own],
    };
  }

  /** Throws, which undoes the commit, if the dataset now holds what cannot be trained on together. */
  private checkCompany(dataset: number, before: SubjectKind | undefined): void {
    const kinds = new Set([...(before === undefined ? [] : [before]), ...this.kinds]);
    const isAlone = kinds.has('signal') || kinds.has('network');
    if (
      (kinds.size > 1 && ![...kinds].every(hasAtoms)) ||
      (isAlone && this.workspace.entries.names(dataset).length > 1)
    )
      throw new UserError(
        `${quote(this.name)} holds other data, and each ${[...kinds].find((kind) => !hasAtoms(kind)) ?? ''} set needs a dataset of its own; choose a new name.`,
      );
  }

  private enter(dataset: number, record: EntryRecord, structure: string, provenance: Provenance): void {
    const { datasets, entries, siteLabels } = this.workspace;
    const { entry, name, formula, isNew } = entries.add(dataset, record, structure, provenance);
    this.entries.push(entry);
    if (isNew) this.imported++;
    else this.alreadyPresent++;
    if (isNew && name !== record.id) this.renamed.push(quote(name));
    // Small graphs are often alike without being the same thing, and so are the starts of runs of dynamics.
    const twin =
      isNew && formula !== '' && !('dynamics' in record.structure)
        ? this.twinFinder.twinOf(entry, structure, formula)
        : undefined;
    if (twin !== undefined) {
      this.twins.push(`${name} = ${twin}`);
      entries.addWarning(entry, `${TWIN_WARNING} ${twin}.`);
    }
    this.noteWarnings(name, record.warnings);
    if (record.siteLabels !== undefined) siteLabels.set(dataset, entry, record.siteLabels);
    for (const [label, value] of record.labels)
      this.replacedLabels += Number(
        datasets.setLabel(entry, this.column(dataset, label, record.units?.get(label) ?? null), value, isNew),
      );
  }

  /** Numbers in another unit get a column of their own. */
  private column(dataset: number, label: string, unit: string | null): number {
    const { datasets } = this.workspace;
    const withUnit = `${label} in ${String(unit)}`;
    let column = this.columns.get(withUnit);
    try {
      column ??= datasets.ensureLabelColumn(dataset, label, unit);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      column = datasets.ensureLabelColumn(dataset, withUnit, unit);
      this.ofColumns.push(`${error.message}, so it is kept apart as ${quote(withUnit)}.`);
    }
    this.columns.set(withUnit, column);
    return column;
  }
}
