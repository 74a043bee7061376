import { setImmediate as nextTurn } from 'node:timers/promises';
import { UserError } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { type Input, walkInputs } from '../../formats/containers/walk-inputs.ts';
import { kindOfName } from '../../formats/file-names.ts';
import { fileFailure, isFailure, readStructures } from '../../formats/read-structures.ts';
import type { FileFailure } from '../../formats/records.ts';
import { type LabelTable, readLabelTable } from '../../formats/table/read-label-table.ts';
import { SAMPLES } from '../../samples/samples.ts';
import type { ImportReport, ImportSpec } from '../../store/jobs.ts';
import type { JobContext } from '../job-context.ts';
import { DatasetWriter } from './dataset-writer.ts';
import { applyLabelTable } from './label-matching.ts';

type FileInput = Extract<Input, { kind: 'file' }>;

class Import {
  private readonly context: JobContext;
  private readonly spec: ImportSpec;
  private readonly writer: DatasetWriter;
  private readonly tables: { file: string; table: LabelTable }[] = [];
  private readonly failed: FileFailure[] = [];
  private readonly skipped: string[] = [];
  private read = 0;

  constructor(context: JobContext, spec: ImportSpec) {
    this.context = context;
    this.spec = spec;
    this.writer = new DatasetWriter(
      context.workspace,
      spec.dataset,
      spec.sample ? SAMPLES[spec.sample].note : null,
    );
  }

  async run(): Promise<ImportReport> {
    const { paths, labels, sample } = this.spec;
    this.context.progress('Reading', 0);
    // Read first, so that a mistyped name stops the import before it starts; applied last, so that it has the last word.
    for await (const input of walkInputs(labels ? [labels] : [])) {
      if (input.kind === 'file') this.readTable(input);
      if (input.kind === 'unreadable') this.failed.push(fileFailure(input.name, input.error));
      if (this.tables.length === 0)
        throw new UserError(
          `Cannot read the labels ${input.name}: ${this.failed.at(0)?.reason ?? 'it is not a table'}.`,
        );
    }
    const askedFor = this.tables.splice(0);
    for (const record of Iterator.from(sample ? SAMPLES[sample].make() : []).take(
      this.spec.limit ?? Infinity,
    ))
      this.writer.add(record, 'sample');
    for await (const input of walkInputs(paths)) {
      if (this.context.stopRequest() !== null) break;
      if (input.kind === 'skipped') this.skipped.push(input.name);
      else if (input.kind === 'unreadable') this.failed.push(fileFailure(input.name, input.error));
      else if (input.name === labels?.name) continue;
      else if (kindOfName(input.name) === 'table') this.readTable(input);
      else await this.readFile(input);
    }
    this.writer.commit();
    this.tables.push(...askedFor);
    return this.applyTables();
  }

  private readTable({ name, bytes }: FileInput): void {
    try {
      const table = readLabelTable(bytes);
      this.tables.push({ file: name, table });
      for (const error of table.errors) this.failed.push(fileFailure(name, error));
    } catch (error) {
      this.failed.push(fileFailure(name, error));
    }
  }

  private async readFile({ name, bytes, span }: FileInput): Promise<void> {
    const { limit = Infinity } = this.spec;
    if (this.read >= limit) return;
    let share = span.from;
    for (const result of readStructures(
      name,
      bytes,
      (ofFile) => (share = span.from + ofFile * (span.to - span.from)),
    )) {
      if (isFailure(result)) {
        this.failed.push(result);
        continue;
      }
      this.writer.add(result, name);
      const phase = `Read ${counted(++this.read, 'structure')}`;
      this.context.progress('Reading', Math.max(share, this.read / limit), { phase });
      // Signals are delivered only between turns of the event loop.
      if (this.read % 256 === 0) await nextTurn();
      if (this.read >= limit || this.context.stopRequest() !== null) return;
    }
  }

  private applyTables(): ImportReport {
    const { workspace } = this.context;
    const { writer, failed, skipped } = this;
    const dataset = workspace.datasets.idOf(this.spec.dataset) ?? null;
    const isPartial = this.spec.limit !== undefined || this.context.stopRequest() !== null;
    const labelled = new Set<number>();
    const warnings: string[] = [];
    for (const [index, { file, table }] of this.tables.entries()) {
      this.context.progress('Matching labels', index / this.tables.length);
      try {
        if (dataset === null)
          throw new UserError('there are no structures to give these labels to; add them too');
        const match = applyLabelTable(workspace, dataset, file, table, isPartial);
        for (const entry of match.entries) labelled.add(entry);
        writer.replacedLabels += match.replaced;
        warnings.push(...match.warnings);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failed.push(fileFailure(file, error));
      }
    }
    const unlabelled = writer.imported - labelled.size;
    if (labelled.size > 0 && unlabelled > 0)
      warnings.push(`${counted(unlabelled, 'structure')} had no row in a table.`);
    if (skipped.length > 0)
      warnings.push(
        `Skipped ${counted(skipped.length, 'file')} not named as CIF, XYZ or CSV: ${listed(skipped, 3)}.`,
      );
    const { imported, alreadyPresent } = writer;
    return {
      dataset,
      imported,
      alreadyPresent,
      labelled: labelled.size,
      failed,
      warnings: [...warnings, ...writer.warnings()],
    };
  }
}

export async function runImport(context: JobContext, spec: ImportSpec): Promise<void> {
  context.workspace.jobs.setReport(context.id, await new Import(context, spec).run());
}
