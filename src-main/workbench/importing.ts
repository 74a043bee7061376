import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, rmSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { NotFoundError, UserError } from '../base/errors.ts';
import { type Input, type InputPath, walkInputs } from '../formats/containers/walk-inputs.ts';
import { graphRole } from '../formats/graphs/read-graph-files.ts';
import { isFailure, readStructures } from '../formats/read-structures.ts';
import { DatasetWriter } from '../jobs/import/dataset-writer.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { SAMPLE_NAMES, SAMPLES } from '../samples/samples.ts';
import { isAddress, nameOfAddress } from '../sources/download.ts';
import { type ImportReport, READINGS } from '../store/jobs.ts';
import { Part } from './part.ts';
import { asksForUnits, LAMMPS_UNITS, readOptionsOf } from '../formats/read-options.ts';

const readOptionFields = {
  /** The elements of the numeric atom types 1, 2 and so on, as "Si,O". */
  elements: z.string().optional(),
  lammpsUnits: z.enum(LAMMPS_UNITS).optional(),
};

const importRequestSchema = z.strictObject({
  /** A sample brings its own name. */
  dataset: z.string().trim().min(1).max(200).optional(),
  /** Files, folders and addresses. */
  paths: z.array(z.string().min(1)).default([]),
  labels: z.string().min(1).optional(),
  limit: z.int().min(1).optional(),
  sample: z.enum(SAMPLE_NAMES).optional(),
  as: z.enum(READINGS).optional(),
  ...readOptionFields,
  upload: z.string().optional(),
  preview: z.boolean().default(false),
});

export type ImportRequest = z.input<typeof importRequestSchema>;

/** The dataset of structures that were opened one by one. */
const OPENED_FILES = 'Opened files';

/** Bytes. This much is read within a moment, in the process that answers the window. */
const LARGEST_AT_ONCE = 2 ** 20;

function located(name: string): InputPath {
  return { name, path: resolve(name) };
}

/** Bringing files into the workspace: by their paths, or from a browser, which has only their contents. */
export class Importing extends Part {
  private readonly uploads = new Map<string, InputPath[]>();

  /** Returns the job's number. */
  start(request: unknown): number {
    const { paths, labels, limit, as, sample, upload, preview, elements, lammpsUnits, ...named } =
      parseOrExplain(importRequestSchema, request);
    const dataset = named.dataset ?? (sample && SAMPLES[sample].dataset);
    if (dataset === undefined) throw new UserError('Name the dataset to import into.');
    const urls = paths.filter(isAddress);
    for (const url of urls) nameOfAddress(url);
    const inputs = this.inputsOf(
      paths.filter((path) => !isAddress(path)),
      upload,
    );
    if (inputs.length + urls.length === 0 && labels === undefined && sample === undefined)
      throw new UserError('Give a file or folder to import.');
    if (preview && sample !== undefined) throw new UserError('A sample has nothing to preview.');
    // A preview leaves the upload for the import that follows it.
    const taken = preview ? undefined : upload;
    if (taken !== undefined) this.uploads.delete(taken);
    return this.queue.submit(preview ? 'Preview an import' : `Import into ${dataset}`, {
      kind: 'import',
      dataset,
      paths: inputs,
      urls,
      labels: labels === undefined ? undefined : located(labels),
      limit,
      as,
      options: readOptionsOf({ elements, lammpsUnits }),
      sample,
      preview,
      scratch: this.folderOf(taken ?? randomUUID()),
    });
  }

  /** A small file of one structure needs no job and no questions. Returns its entry, or null for any other input. */
  async openAtOnce(request: unknown): Promise<number | null> {
    const { paths, upload } = parseOrExplain(importRequestSchema, request);
    const inputs = this.inputsOf(paths, upload);
    const stats = inputs.length === 1 ? statSync(inputs[0].path, { throwIfNoEntry: false }) : undefined;
    if (stats?.isFile() !== true || stats.size > LARGEST_AT_ONCE) return null;
    const { value: input } = (await walkInputs(inputs).next()) as IteratorResult<Input, undefined>;
    if (input?.kind !== 'file' || !input.isAskedFor || input.bytes.length > LARGEST_AT_ONCE) return null;
    if (graphRole(input) !== undefined) return null;
    const records = Iterator.from(readStructures(input.name, input.bytes)).take(2).toArray();
    if (records.length !== 1 || isFailure(records[0])) return null;
    if (records[0].warnings.some(asksForUnits)) return null;
    const writer = new DatasetWriter(this.workspace, OPENED_FILES, basename(input.name));
    writer.add(records[0], input.name);
    writer.commit();
    if (upload !== undefined) this.dropUpload(upload);
    return writer.entries[0];
  }

  report(job: number): ImportReport | null {
    return this.workspace.jobs.report(job);
  }

  openUpload(): string {
    const upload = randomUUID();
    mkdirSync(this.folderOf(upload), { recursive: true });
    this.uploads.set(upload, []);
    return upload;
  }

  /** The file is stored under a number; its own name, which the sender chose, never becomes a path. */
  async addToUpload(upload: string, name: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    const files = this.filesOf(upload);
    const path = join(this.folderOf(upload), String(files.length));
    files.push({ name, path, root: name.includes('/') ? name.split('/')[0] : undefined });
    await pipeline(content, createWriteStream(path));
  }

  /** Removes uploads that no import took. */
  close(): void {
    for (const upload of this.uploads.keys()) this.dropUpload(upload);
  }

  private dropUpload(upload: string): void {
    this.uploads.delete(upload);
    rmSync(this.folderOf(upload), { recursive: true, force: true });
  }

  private inputsOf(paths: readonly string[], upload: string | undefined): InputPath[] {
    return [...paths.map(located), ...(upload === undefined ? [] : this.filesOf(upload))];
  }

  private filesOf(upload: string): InputPath[] {
    const files = this.uploads.get(upload);
    if (files === undefined) throw new NotFoundError('That upload has ended; choose the files again.');
    return files;
  }

  private folderOf(upload: string): string {
    return join(this.workspace.folder, 'uploads', upload);
  }
}
