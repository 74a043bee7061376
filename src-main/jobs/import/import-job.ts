import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describeError, FileError, UserError } from '../../base/errors.ts';
import { counted, listed } from '../../base/text.ts';
import { hasAtoms, kindOf, type SubjectKind } from '../../subjects/subjects.ts';
import { type FileInput, type InputPath, walkInputs } from '../../formats/containers/walk-inputs.ts';
import { PartError } from '../../formats/graphs/numeric-table.ts';
import { graphRole, readGraphFiles } from '../../formats/graphs/read-graph-files.ts';
import {
  type FileContent,
  fileFailure,
  isFailure,
  type ReadableFile,
  readFile,
  structuresIn,
  UNKNOWN_FORMAT,
} from '../../formats/read-structures.ts';
import { canStream } from '../../formats/recognise.ts';
import type { EntryRecord, FileFailure, StructureRecord } from '../../formats/records.ts';
import { gatherRuns } from '../../formats/run-folders.ts';
import { type LabelTable, readLabelTable } from '../../formats/table/read-label-table.ts';
import { SAMPLES } from '../../samples/samples.ts';
import { download, nameOfAddress } from '../../sources/download.ts';
import type { ImportReport, ImportSpec, TableMatch } from '../../store/jobs.ts';
import { subjectToBytes } from '../../store/subject-bytes.ts';
import type { JobContext } from '../job-context.ts';
import { DatasetWriter } from './dataset-writer.ts';
import { joinFrames } from './frames.ts';
import { applyMatching, matchTable, matchWarnings, type Named, sampleOf } from './label-matching.ts';
import { readAhead, type ReadInput } from './read-ahead.ts';

class Import {
  private readonly context: JobContext;
  private readonly spec: ImportSpec;
  private readonly writer: DatasetWriter;
  private readonly tables: { file: string; table: LabelTable }[] = [];
  private readonly failed: FileFailure[] = [];
  private readonly skipped: string[] = [];
  /** Files of runs that were read from another. */
  private readonly companions: string[] = [];
  private readonly runs = new Set<string>();
  /** What a preview has found. Their entries are negative numbers. */
  private readonly previewed: Named[] = [];
  private read = 0;
  /** Tables that may be parts of a network or a signal, which shows only when all files have been seen. */
  private readonly held: FileInput[] = [];
  private kind: SubjectKind | undefined;

  constructor(context: JobContext, spec: ImportSpec) {
    this.context = context;
    this.spec = spec;
    const origin = spec.sample ?? basename(spec.paths.at(0)?.name ?? '');
    this.writer = new DatasetWriter(
      context.workspace,
      spec.dataset,
      origin,
      spec.sample ? SAMPLES[spec.sample].note : null,
    );
  }

  async run(): Promise<ImportReport> {
    const { paths, labels, sample, limit = Infinity } = this.spec;
    this.context.progress('Reading', 0);
    // Read first, so that a mistyped name stops the import before it starts; applied last, so that it has the last word.
    if (labels !== undefined) await this.readLabels(labels);
    const askedFor = this.tables.splice(0);
    for (const record of Iterator.from(sample ? SAMPLES[sample].make() : []).take(limit))
      this.writer.add(record, 'sample');
    const isGraphData = this.spec.as === 'network' || this.spec.as === 'signal';
    const inputs = gatherRuns(
      walkInputs(paths, isGraphData ? undefined : canStream),
      this.spec.options ?? {},
      true,
    );
    for await (const input of limit === Infinity ? readAhead(inputs) : inputs) {
      if (this.context.stopRequest() !== null) break;
      if (input.kind === 'skipped') this.skipped.push(input.name);
      else if (input.kind === 'companion') this.companions.push(input.name);
      else if (input.kind === 'unreadable') this.failed.push(fileFailure(input.name, input.error));
      else if (input.name === labels?.name) continue;
      else if (this.read === 0 && this.mayBeGraphData(input)) this.held.push(input);
      else await this.readInput(input);
    }
    if (!(await this.readGraphData())) {
      const later = this.tables.splice(0);
      for (const input of this.held) await this.readInput(input);
      this.tables.push(...later);
    }
    this.writer.commit();
    this.tables.push(...askedFor);
    return this.applyTables();
  }

  private mayBeGraphData(input: FileInput & ReadableFile): boolean {
    const { as } = this.spec;
    if (input.streamed !== undefined || input.system !== undefined) return false;
    return as === 'network' || as === 'signal' || (as === undefined && graphRole(input) !== undefined);
  }

  /** False if the held files are something else. Beside structures they are always tables of labels. */
  private async readGraphData(): Promise<boolean> {
    const { held, writer, spec } = this;
    const { datasets } = this.context.workspace;
    const existing = datasets.kind(datasets.idOf(spec.dataset) ?? 0);
    const as = spec.as === 'network' || spec.as === 'signal' ? spec.as : undefined;
    const mayBeLabels = as === undefined && existing !== undefined && hasAtoms(existing);
    if (held.length === 0 || this.read > 0 || mayBeLabels) return false;
    try {
      const records = readGraphFiles(held, spec.dataset, as);
      for (const record of records?.slice(0, spec.limit) ?? []) {
        if (spec.preview !== true) writer.add(record, held[0].name);
        this.kind = kindOf(record.structure);
        await this.noteRead(record.id, held[0].name, 1);
      }
      // A read-me that came along is no table of labels.
      if (records !== undefined) this.skipped.length = 0;
      return records !== undefined;
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.failed.push(fileFailure(error instanceof PartError ? error.file : held[0].name, error));
      return true;
    }
  }

  private async readLabels(labels: InputPath): Promise<void> {
    const faults: unknown[] = [];
    for await (const input of walkInputs([labels])) {
      try {
        if (input.kind === 'unreadable') throw input.error;
        if (input.kind === 'file') this.tables.push({ file: input.name, table: readLabelTable(input.bytes) });
      } catch (error) {
        faults.push(error);
      }
    }
    if (this.tables.length === 0)
      throw new UserError(
        `Cannot read the labels ${labels.name}: ${describeError(faults.at(0) ?? 'it is not a table')}.`,
      );
  }

  private async readInput(input: FileInput & ReadableFile & Pick<ReadInput, 'content'>): Promise<void> {
    const { name, span, isAskedFor } = input;
    const { limit = Infinity, preview = false, options } = this.spec;
    let share = span.from;
    const read = (): FileContent =>
      readFile(input, options, (ofFile) => (share = span.from + ofFile * (span.to - span.from)));
    const content = input.content ?? read();
    if (content.kind === 'labels') this.tables.push({ file: name, table: content.table });
    else if (content.kind === 'unknown' && isAskedFor)
      this.failed.push({ file: name, reason: UNKNOWN_FORMAT });
    else if (content.kind === 'unknown') this.skipped.push(name);
    if (content.kind !== 'structures' || this.read >= limit) return;
    const again = (): Iterable<StructureRecord | FileFailure> => structuresIn(name, read());
    for (const result of joinFrames(this.context.workspace, this.spec, { name, ...content, again })) {
      if (typeof result === 'number') {
        await this.breathe(share, counted(result, 'frame'));
        if (this.context.stopRequest() !== null) return;
        continue;
      }
      if (isFailure(result)) {
        this.failed.push(result);
        continue;
      }
      if (content.sequence === 'run' && this.isCopy(result, name)) continue;
      if (preview) this.writer.noteWarnings(result.id, result.warnings);
      else this.writer.add(result, name);
      this.kind =
        this.read === 0 || this.kind === kindOf(result.structure) ? kindOf(result.structure) : 'structure';
      await this.noteRead(result.id, name, share);
      if (this.read >= limit || this.context.stopRequest() !== null) return;
    }
  }

  private async noteRead(id: string, source: string, share: number): Promise<void> {
    this.read++;
    if (this.spec.preview === true)
      this.previewed.push({ entry: -this.read, name: id, givenName: id, source });
    if (this.read % 64 === 1) await this.breathe(share, counted(this.read, 'structure'));
  }

  /** A run that was copied to another folder, or kept both packed and plain, is still one run. */
  private isCopy({ structure, labels }: EntryRecord, file: string): boolean {
    if (this.spec.as === 'structures' || !labels.has('energy')) return false;
    const mark = createHash('sha256')
      .update(subjectToBytes(structure))
      .update(JSON.stringify([...labels]))
      .digest('hex');
    const isCopy = this.runs.has(mark);
    this.runs.add(mark);
    if (isCopy) this.companions.push(file);
    return isCopy;
  }

  private async breathe(share: number, read: string): Promise<void> {
    this.context.progress('Reading', Math.max(share, this.read / (this.spec.limit ?? Infinity)), {
      phase: `Read ${read}`,
    });
    // Signals are delivered only between turns of the event loop.
    await nextTurn();
  }

  private applyTables(): ImportReport {
    const { workspace } = this.context;
    const { writer, failed, skipped, companions, previewed, spec } = this;
    const dataset = workspace.datasets.idOf(spec.dataset);
    const previewedIds = new Set(previewed.map(({ name }) => name));
    const stored = dataset === undefined || this.tables.length === 0 ? [] : workspace.entries.names(dataset);
    const names = [...stored.filter(({ givenName }) => !previewedIds.has(givenName)), ...previewed];
    const isPartial = spec.limit !== undefined || this.context.stopRequest() !== null;
    const labelled = new Set<number>();
    const [tables, warnings]: [TableMatch[], string[]] = [[], []];
    for (const [index, { file, table }] of this.tables.entries()) {
      this.context.progress('Matching labels', index / this.tables.length);
      try {
        if (names.length === 0)
          throw new UserError('there are no structures to give these labels to; add them too');
        const matching = matchTable(names, file, table);
        for (const error of matching.table.errors) failed.push(fileFailure(file, error));
        if (dataset !== undefined && spec.preview !== true)
          writer.replacedLabels += applyMatching(workspace, dataset, matching);
        for (const { entry } of matching.pairs) labelled.add(entry);
        tables.push(matching.summary);
        warnings.push(
          ...matchWarnings(matching.summary, isPartial),
          ...matching.table.warnings.map((text) => `${file}: ${text}`),
        );
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failed.push(fileFailure(file, error));
      }
    }
    const own = new Set(writer.entries);
    const unlabelled = names
      .filter(({ entry }) => (entry < 0 || own.has(entry)) && !labelled.has(entry))
      .map(({ name }) => name);
    if (labelled.size > 0 && unlabelled.length > 0)
      warnings.push(
        `${counted(unlabelled.length, 'structure')} had no row in a table: ${listed(unlabelled, 3)}.`,
      );
    if (companions.length > 0)
      warnings.push(
        `Each run was read once, which left out ${counted(companions.length, 'more file')}: ${listed(companions, 3)}.`,
      );
    if (skipped.length > 0)
      warnings.push(`Skipped ${counted(skipped.length, 'file')} in no known format: ${listed(skipped, 3)}.`);
    return writer.report({
      ...(spec.preview === true && { imported: this.read, kind: this.kind }),
      labelled: labelled.size,
      tables,
      unlabelled: sampleOf(tables.length > 0 ? unlabelled : []),
      failed,
      warnings,
    });
  }
}

async function downloadAll(
  context: JobContext,
  { urls = [], scratch = '' }: ImportSpec,
): Promise<InputPath[]> {
  const paths: InputPath[] = [];
  for (const [index, url] of urls.entries()) {
    const path = join(scratch, `download-${String(index)}`);
    mkdirSync(scratch, { recursive: true });
    await context.abortable(async (signal) => {
      await download(url, path, signal, (share) => {
        context.progress('Downloading', (index + share) / urls.length);
      });
      paths.push({ path, name: nameOfAddress(url) });
    });
  }
  return paths;
}

export async function runImport(context: JobContext, spec: ImportSpec): Promise<void> {
  const paths = [...spec.paths, ...(await downloadAll(context, spec))];
  context.workspace.jobs.setReport(context.id, await new Import(context, { ...spec, paths }).run());
}
