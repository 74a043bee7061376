// Puts published files into the downloads folder, and takes them out.
//
// Each process downloads into a part of its own, FILE.PID.part, and renames it once its hash is right. So no lock is
// needed, and a reader never sees half a file. A part whose process has ended is taken over by the next one.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, UserError } from '../base/errors.ts';
import type { ShareListener } from '../formats/records.ts';
import { writeFileAtomically } from '../system/atomic-write.ts';
import { downloadsFolder } from '../system/installation.ts';
import { isProcessAlive } from '../system/processes.ts';
import { renamePatiently } from '../system/rename.ts';
import { download, nameOfAddress } from './download.ts';
import { addressOf, downloadedPath, listedPath, type Published, unlistedPath } from './published.ts';

export interface PublishedStatus extends Published {
  /** `unlisted` is a table that the user gave, whose hash is not the listed one. */
  readonly state: 'missing' | 'partial' | 'present' | 'unlisted';
  readonly path: string | null;
  /** Of the file, or of the part that has arrived. */
  readonly bytesHere: number;
}

interface Part {
  readonly path: string;
  readonly bytes: number;
  /** Another process is writing it. */
  readonly isInUse: boolean;
}

/** The largest first. */
function partsOf({ file }: Published): Part[] {
  const folder = downloadsFolder();
  const parts = (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const match = /^(.*)\.(\d+)\.part$/.exec(name);
    if (match?.[1] !== file) return [];
    const [path, pid] = [join(folder, name), Number(match[2])];
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return [];
    return [{ path, bytes: stats.size, isInUse: pid !== process.pid && isProcessAlive(pid, stats.mtimeMs) }];
  });
  return parts.sort((a, b) => b.bytes - a.bytes);
}

/** Whether there was one to take. Of two processes that try at once, only one can rename it. */
function takeOverPart(published: Published, own: string): boolean {
  const part = partsOf(published).find(({ isInUse }) => !isInUse);
  try {
    if (part !== undefined) renamePatiently(part.path, own);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  return existsSync(own);
}

export function removeParts(published: Published): void {
  for (const { path, isInUse } of partsOf(published)) if (!isInUse) rmSync(path, { force: true });
}

export function hasListedHash({ hash }: Published, bytes: Uint8Array): boolean {
  return createHash(hash.algorithm).update(bytes).digest('hex') === hash.digest;
}

export function statusOf(published: Published): PublishedStatus {
  const path = downloadedPath(published.name);
  const own = { ...published, url: addressOf(published) };
  if (path !== undefined) {
    const state = path === listedPath(published) ? 'present' : 'unlisted';
    return { ...own, state, path, bytesHere: statSync(path).size };
  }
  const bytesHere = partsOf(published).at(0)?.bytes ?? 0;
  return { ...own, state: bytesHere > 0 ? 'partial' : 'missing', path: null, bytesHere };
}

/** Goes on from what has already arrived, and does nothing if the listed file is there. */
export async function fetchPublished(
  published: Published,
  signal: AbortSignal,
  onShare: ShareListener,
): Promise<void> {
  const [address, path] = [addressOf(published), listedPath(published)];
  if (existsSync(path)) {
    removeParts(published);
    return;
  }
  const [source, part] = [nameOfAddress(address), `${path}.${String(process.pid)}.part`];
  mkdirSync(downloadsFolder(), { recursive: true });
  const fetchRest = async (): Promise<boolean> => {
    await download(address, part, signal, onShare, { resume: true });
    const isRight = hasListedHash(published, readFileSync(part));
    if (!isRight) rmSync(part);
    return isRight;
  };
  const isResumed = takeOverPart(published, part);
  // The fault may lie in the old part, as after a power cut, so a fresh start gets its chance.
  if (!(await fetchRest()) && !(isResumed && (await fetchRest())))
    throw new UserError(
      `The file from ${source} does not have the hash listed for ${published.name}, so it was not kept; try again, or fetch it by hand.`,
    );
  if (!existsSync(path)) renamePatiently(part, path);
  rmSync(unlistedPath(published), { force: true });
  removeParts(published);
}

/** Keeps a file that came another way, in place of whatever was there. */
export function keepPublished(published: Published, bytes: Uint8Array): void {
  const paths = [listedPath(published), unlistedPath(published)];
  const [path, other] = hasListedHash(published, bytes) ? paths : paths.toReversed();
  writeFileAtomically(path, bytes);
  rmSync(other, { force: true });
  removeParts(published);
}

export function removePublished(published: Published): void {
  for (const path of [listedPath(published), unlistedPath(published)]) rmSync(path, { force: true });
  removeParts(published);
}
