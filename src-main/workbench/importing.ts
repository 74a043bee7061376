import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { NotFoundError, UserError } from '../base/errors.ts';
import type { InputPath } from '../formats/containers/walk-inputs.ts';
import type { JobQueue } from '../jobs/job-queue.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { SAMPLE_NAMES, SAMPLES } from '../samples/samples.ts';
import type { ImportReport } from '../store/jobs.ts';
import type { Workspace } from '../store/workspace.ts';

const importRequestSchema = z.strictObject({
  /** A sample brings its own name. */
  dataset: z.string().trim().min(1).max(200).optional(),
  paths: z.array(z.string().min(1)).default([]),
  labels: z.string().min(1).optional(),
  limit: z.int().min(1).optional(),
  sample: z.enum(SAMPLE_NAMES).optional(),
  upload: z.string().optional(),
});

export type ImportRequest = z.input<typeof importRequestSchema>;

/** Bringing files into the workspace: by their paths, or from a browser, which has only their contents. */
export class Importing {
  private readonly workspace: Workspace;
  private readonly queue: JobQueue;
  private readonly uploads = new Map<string, InputPath[]>();

  constructor(workspace: Workspace, queue: JobQueue) {
    this.workspace = workspace;
    this.queue = queue;
  }

  /** Returns the job's number. */
  start(request: unknown): number {
    const { paths, labels, limit, sample, upload, ...named } = parseOrExplain(importRequestSchema, request);
    const dataset = named.dataset ?? (sample && SAMPLES[sample].dataset);
    if (dataset === undefined) throw new UserError('Name the dataset to import into.');
    const located = (name: string): InputPath => ({ name, path: resolve(name) });
    const inputs = [...paths.map(located), ...(upload === undefined ? [] : this.filesOf(upload))];
    if (inputs.length === 0 && labels === undefined && sample === undefined)
      throw new UserError('Give a file or folder to import.');
    if (upload !== undefined) this.uploads.delete(upload);
    return this.queue.submit(`Import into ${dataset}`, {
      kind: 'import',
      dataset,
      paths: inputs,
      labels: labels === undefined ? undefined : located(labels),
      limit,
      sample,
      scratch: upload === undefined ? undefined : this.folderOf(upload),
    });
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
    files.push({ name, path });
    await pipeline(content, createWriteStream(path));
  }

  /** Removes uploads that no import took. */
  close(): void {
    for (const upload of this.uploads.keys()) rmSync(this.folderOf(upload), { recursive: true, force: true });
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
