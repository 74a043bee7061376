import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, FileError } from '../../base/errors.ts';
import { isKnownName } from '../file-names.ts';
import { ExpansionBudget, ExpansionError, MAX_ARCHIVE_NESTING, MAX_FILE_BYTES, tooLarge } from '../limits.ts';
import { archiveMembers, gunzip, isGzip } from './archives.ts';
import { isWorkbook, sheetsOf } from './spreadsheet.ts';
import type { StreamedFile } from '../byte-source.ts';
import { peekAt } from './disk-file.ts';

/** A path on disk, and what to call it in messages. */
export interface InputPath {
  readonly path: string;
  readonly name: string;
  /** Of a file that was uploaded as part of a folder: that folder's name. */
  readonly root?: string;
}

/** The part of all the input that a file takes up, from 0 to 1. */
interface Span {
  readonly from: number;
  readonly to: number;
}

export interface FileInput {
  readonly kind: 'file';
  readonly name: string;
  /** Only its start, if it is `streamed`. */
  readonly bytes: Buffer;
  readonly streamed?: StreamedFile;
  readonly span: Span;
  /** Named by the user, not merely found in a folder or an archive. */
  readonly isAskedFor: boolean;
  /** The folder or archive that the user named, if it was found in one. */
  readonly root?: string;
}

export type Input =
  | FileInput
  | { readonly kind: 'unreadable'; readonly name: string; readonly error: unknown }
  /** In a folder or an archive, not named like anything that we read, and too large to look into. */
  | { readonly kind: 'skipped'; readonly name: string };

/** A calculation's folder holds gigabytes of wave functions beside its structures. */
const LARGEST_UNNAMED_BYTES = 2 ** 25;

/** Hidden files, and what macOS, Windows and Office leave in folders. */
const CLUTTER = /(?:^|\/)(?:\.[^./]|~\$|__MACOSX(?:\/|$)|Thumbs\.db$|desktop\.ini$)/;

function isWorthReading(name: string, size: number): boolean {
  if (/\.(?:docx|pptx|odt|npz|jar|whl)$/i.test(name)) return false;
  return size <= LARGEST_UNNAMED_BYTES || isKnownName(name) || /\.(?:zip|tar|tgz|tar\.gz)$/i.test(name);
}

interface Place extends Pick<FileInput, 'name' | 'span' | 'isAskedFor' | 'root'> {
  readonly depth: number;
  readonly budget: ExpansionBudget;
}

async function* unpack(bytes: Buffer, { depth, budget, ...place }: Place): AsyncGenerator<Input> {
  const { name, span } = place;
  if (/\.(?:ods|xls|xlsb|numbers)$/i.test(name) && /^(?:PK|\xd0\xcf)/.test(bytes.toString('latin1', 0, 2)))
    throw new FileError('this kind of spreadsheet is not read; save it as xlsx or CSV');
  if (/\.(?:bz2|xz|7z|rar|zst)$/i.test(name))
    throw new FileError('this kind of archive is not read; unpack it, or use zip or gzip');
  if (isWorkbook(bytes)) {
    const sheets = await sheetsOf(bytes, budget);
    if (sheets.length === 0) throw new FileError('the spreadsheet is empty');
    for (const sheet of sheets)
      yield {
        kind: 'file',
        ...place,
        name: sheets.length > 1 ? `${name}/${sheet.sheet}.csv` : name,
        bytes: sheet.bytes,
      };
    return;
  }
  const members = archiveMembers(bytes);
  if (members === undefined) {
    yield { kind: 'file', ...place, bytes: isGzip(bytes) ? gunzip(bytes, budget) : bytes };
    return;
  }
  if (depth >= MAX_ARCHIVE_NESTING)
    throw new FileError(`archives are nested more than ${String(MAX_ARCHIVE_NESTING)} deep`);
  let from = span.from;
  try {
    for await (const member of members) {
      const to = span.from + member.share * (span.to - span.from);
      const path = `${name}/${member.name}`;
      budget.spend(member.size);
      if (CLUTTER.test(member.name)) continue;
      const inner = {
        name: path,
        span: { from, to },
        isAskedFor: false,
        root: place.root ?? name,
        depth: depth + 1,
        budget,
      };
      if (isWorthReading(member.name, member.size)) yield* open(member.size, () => member.read(), inner);
      else yield { kind: 'skipped', name: path };
      from = to;
    }
  } catch (error) {
    throw error instanceof ExpansionError
      ? error
      : new FileError(`the archive is damaged or cut short (${describeError(error)})`);
  }
}

async function* open(
  size: number,
  read: () => Buffer | Promise<Buffer>,
  place: Place,
): AsyncGenerator<Input> {
  try {
    if (size > MAX_FILE_BYTES) throw tooLarge();
    yield* unpack(await read(), place);
  } catch (error) {
    if (error instanceof ExpansionError && place.depth > 0) throw error;
    yield { kind: 'unreadable', name: place.name, error };
  }
}

/** What is in a file that is already in memory. */
export function walkBytes(name: string, bytes: Buffer): AsyncGenerator<Input> {
  const place = {
    name,
    span: { from: 0, to: 1 },
    isAskedFor: true,
    depth: 0,
    budget: new ExpansionBudget(bytes.length),
  };
  return open(bytes.length, () => bytes, place);
}

type Listed = Input | (InputPath & { readonly kind: 'on disk'; readonly size: number });

function* list({ path, name, root }: InputPath, visited: Set<string>): Generator<Listed> {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) {
      yield root === undefined || stats.isFile()
        ? { kind: 'on disk', path, name, root, size: stats.size }
        : { kind: 'skipped', name };
      return;
    }
    // Links may lead in a circle.
    const real = realpathSync(path);
    if (visited.has(real)) return;
    visited.add(real);
    const top = root ?? join(name, 'x').slice(0, -2);
    for (const child of readdirSync(path).sort())
      if (!CLUTTER.test(child))
        yield* list({ path: join(path, child), name: join(name, child), root: top }, visited);
  } catch (error) {
    yield { kind: 'unreadable', name, error };
  }
}

/**
 * Every file in and under these paths, unpacked from folders, archives and gzip, one at a time. A file on the disk
 * that `canStream`, by its start, is not loaded.
 */
export async function* walkInputs(
  paths: readonly InputPath[],
  canStream?: (name: string, head: Buffer, size: number) => boolean,
): AsyncGenerator<Input> {
  const visited = new Set<string>();
  const found = paths.flatMap((path) =>
    path.root !== undefined && CLUTTER.test(path.name) ? [] : [...list(path, visited)],
  );
  const total = found.reduce((sum, item) => sum + (item.kind === 'on disk' ? item.size : 0), 1);
  let done = 0;
  for (const item of found) {
    if (item.kind !== 'on disk') {
      yield item;
      continue;
    }
    const { path, name, size, root } = item;
    const place = {
      name,
      root,
      isAskedFor: root === undefined,
      span: { from: done / total, to: (done += size) / total },
    };
    const peeked = canStream && peekAt(path, size);
    if (peeked && canStream(name, peeked.head, peeked.streamed.source === undefined ? Infinity : size))
      yield { kind: 'file', ...place, bytes: peeked.head, streamed: peeked.streamed };
    else if (place.isAskedFor || isWorthReading(name, size))
      yield* open(size, () => readFileSync(path), { ...place, depth: 0, budget: new ExpansionBudget(size) });
    else yield { kind: 'skipped', name };
  }
}
