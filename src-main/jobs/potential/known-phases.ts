// From what a user names as a reference to its hull.
import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { BUNDLED } from '../../base/bundled.ts';
import { UserError } from '../../base/errors.ts';
import { readPhases } from '../../formats/read-phases.ts';
import { downloadedPath, PUBLISHED } from '../../sources/published.ts';
import { MATERIALS_PROJECT } from '../../stability/hull-trust.ts';
import { Hull, type Phase, type PhaseGroup } from '../../stability/hull.ts';
import { unpackPhases } from '../../stability/packed-phases.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { bundledPhasesPath, productVersion, workerScript } from '../../system/installation.ts';
import { Remote } from '../../system/remote-calls.ts';
import type { PhaseService } from './phase-thread.ts';

/** Can be sent to another process. `published` names a download, or the bundled phases. */
export type PhaseSource =
  { readonly file: string } | { readonly published: string } | { readonly phases: readonly Phase[] };

export function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

export function isPublishedReference(name: string): boolean {
  return (
    name === BUNDLED ||
    PUBLISHED.some((published) => published.kind === 'reference' && published.name === name)
  );
}

/** Undefined if it is neither a file nor published, and so may be a dataset. */
export function outsideSource(name: string): PhaseSource | undefined {
  return isFile(name) ? { file: name } : isPublishedReference(name) ? { published: name } : undefined;
}

/** The name of the best known phases on this computer. */
export function usualReference(): string {
  return downloadedPath(MATERIALS_PROJECT) === undefined ? BUNDLED : MATERIALS_PROJECT;
}

export function pathOfReference(name: string): string {
  const path = name === BUNDLED ? bundledPhasesPath : downloadedPath(name);
  if (path !== undefined) return path;
  throw new UserError(
    `The known phases are not on this computer; get them in Settings or with "latticework download ${name}", or name a table with --reference.`,
  );
}

/** Changes when the file does. */
export function versionOfFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return [path, stats?.size, stats?.mtimeMs].join(' ');
}

/** The packed table is kept beside the download. Its first line says what it was made from, and its hash. */
async function packedDownload(name: string): Promise<string> {
  const path = pathOfReference(name);
  const cache = join(dirname(path), `${name}.index`);
  const stampOf = (text: string): string =>
    JSON.stringify([productVersion(), versionOfFile(path), createHash('sha1').update(text).digest('hex')]);
  const kept = await readFile(cache, 'utf8').catch(() => '');
  const body = kept.slice(kept.indexOf('\n') + 1);
  if (kept.startsWith(stampOf(body))) return body;
  const thread = new Worker(workerScript('phase-thread'));
  const packed = await new Remote<PhaseService>(thread, 'The reader of the phases')
    .call('pack', path)
    .finally(() => thread.terminate());
  try {
    writeFileAtomically(cache, Buffer.from(`${stampOf(packed)}\n${packed}`));
  } catch {
    // In a folder that is shared and read-only, the table is parsed each time.
  }
  return packed;
}

async function publishedGroups(name: string): Promise<PhaseGroup[]> {
  if (name !== BUNDLED) return unpackPhases(await packedDownload(name));
  const groups = unpackPhases(gunzipSync(await readFile(bundledPhasesPath)).toString());
  return groups.map((group) => ({ ...group, isBundled: true }));
}

/** One hull of all the sources together. Rows of a file that cannot be read go to `onFault`, and what was assumed of it to `onWarning`. */
export async function openHull(
  sources: readonly PhaseSource[],
  onFault?: (fault: string) => void,
  onWarning?: (warning: string) => void,
): Promise<Hull> {
  let [phases, groups]: [readonly Phase[], PhaseGroup[]] = [[], []];
  for (const source of sources) {
    if ('published' in source) {
      groups = groups.concat(await publishedGroups(source.published));
    } else if ('file' in source) {
      const table = await readPhases(source.file);
      for (const { message } of table.errors) onFault?.(`${source.file}: ${message}`);
      for (const warning of table.warnings) onWarning?.(`${source.file}: ${warning}`);
      phases = phases.concat(table.phases);
    } else phases = phases.concat(source.phases);
  }
  return new Hull(phases, groups);
}
