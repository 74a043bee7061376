import { readFile } from 'node:fs/promises';
import { describeErrorAt, UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { readPhases } from '../formats/read-phases.ts';
import {
  hasListedHash,
  keepPublished,
  type PublishedStatus,
  removeParts,
  removePublished,
  statusOf,
} from '../sources/published-files.ts';
import { PUBLISHED, publishedNamed } from '../sources/published.ts';
import { Part } from './part.ts';

export interface TakenFile extends PublishedStatus {
  readonly warnings: readonly string[];
}

/** Published potentials and tables. All workspaces share the files; only the jobs are this one's. */
export class Downloads extends Part {
  list(): PublishedStatus[] {
    return PUBLISHED.map(statusOf);
  }

  status(name: string): PublishedStatus {
    return statusOf(publishedNamed(name));
  }

  /** Also resumes. Returns the job's number. */
  start(name: string): number {
    publishedNamed(name);
    this.closeStoppedJobs(name);
    return this.queue.submit(`Download ${name}`, { kind: 'download', name });
  }

  /** Takes a file that the user fetched: an upload's bytes, or else the file at the path `file`. */
  async take(name: string, file: string, uploaded?: Buffer): Promise<TakenFile> {
    const published = publishedNamed(name);
    const bytes =
      uploaded ??
      (await readFile(file).catch((error: unknown) => {
        throw new UserError(`Cannot read ${file}: ${describeErrorAt(file, error)}.`);
      }));
    const warnings: string[] = [];
    if (!hasListedHash(published, bytes)) {
      const mismatch = `${file} does not have the hash listed for ${name}`;
      if (published.kind === 'potential')
        throw new UserError(
          `${mismatch}, so it was not kept; you can still use it by its path, with --potential.`,
        );
      // The hashes that are listed for tables have been wrong before.
      const { phases, errors } = await readPhases(file, bytes);
      warnings.push(
        `${mismatch}, but it is a table of ${counted(phases.length, 'phase')}, and is used in its place.`,
      );
      if (errors.length > 0)
        warnings.push(
          `${counted(errors.length, 'row is', 'rows are')} left out, the first at ${errors[0].message}.`,
        );
    }
    keepPublished(published, bytes);
    this.closeStoppedJobs(name);
    return { ...statusOf(published), warnings };
  }

  /** Gives up a paused or failed download. A whole file stays. */
  discard(name: string): void {
    removeParts(publishedNamed(name));
    this.closeStoppedJobs(name);
  }

  remove(name: string): void {
    removePublished(publishedNamed(name));
    this.closeStoppedJobs(name);
  }

  /** So that they are no longer offered to be resumed. */
  private closeStoppedJobs(name: string): void {
    for (const { id, spec, status } of this.queue.recent())
      if (spec.kind === 'download' && spec.name === name && ['paused', 'failed'].includes(status))
        this.workspace.jobs.end(id, 'cancelled');
  }
}
