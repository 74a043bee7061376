import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, FileError } from '../../base/errors.ts';
import { kindOfName } from '../file-names.ts';
import { archiveMembers, gunzip, isGzip, MAX_FILE_BYTES, tooLarge } from './archives.ts';

/** A path on disk, and what to call it in messages. */
export interface InputPath {
  readonly path: string;
  readonly name: string;
}

/** The part of all the input that a file takes up, from 0 to 1. */
interface Span {
  readonly from: number;
  readonly to: number;
}

export type Input =
  | { readonly kind: 'file'; readonly name: string; readonly bytes: Buffer; readonly span: Span }
  | { readonly kind: 'unreadable'; readonly name: string; readonly error: unknown }
  /** In a folder or an archive, and not named like anything that we read. */
  | { readonly kind: 'skipped'; readonly name: string };

const MAX_NESTING = 4;

/** Hidden files, and what macOS and Windows leave in folders. */
const CLUTTER = /(?:^|\/)(?:\.[^./]|__MACOSX(?:\/|$)|Thumbs\.db$|desktop\.ini$)/;

function isWorthReading(name: string): boolean {
  return kindOfName(name) !== undefined || /\.(?:zip|tar|tgz|tar\.gz)$/i.test(name);
}

async function* unpack(name: string, bytes: Buffer, span: Span, depth: number): AsyncGenerator<Input> {
  if (/\.(?:xlsx|ods)$/i.test(name)) throw new FileError('spreadsheets are not read; save the sheet as CSV');
  const members = archiveMembers(bytes);
  if (members === undefined) {
    yield { kind: 'file', name, bytes: isGzip(bytes) ? gunzip(bytes) : bytes, span };
    return;
  }
  if (depth >= MAX_NESTING) throw new FileError(`archives are nested more than ${String(MAX_NESTING)} deep`);
  let from = span.from;
  try {
    for await (const member of members) {
      const to = span.from + member.share * (span.to - span.from);
      const path = `${name}/${member.name}`;
      if (CLUTTER.test(member.name)) continue;
      if (isWorthReading(member.name))
        yield* open(path, member.size, () => member.read(), { from, to }, depth + 1);
      else yield { kind: 'skipped', name: path };
      from = to;
    }
  } catch (error) {
    throw new FileError(`the archive is damaged or cut short (${describeError(error)})`);
  }
}

async function* open(
  name: string,
  size: number,
  read: () => Buffer | Promise<Buffer>,
  span: Span,
  depth: number,
): AsyncGenerator<Input> {
  try {
    if (size > MAX_FILE_BYTES) throw tooLarge();
    yield* unpack(name, await read(), span, depth);
  } catch (error) {
    yield { kind: 'unreadable', name, error };
  }
}

type Listed = Input | (InputPath & { readonly kind: 'on disk'; readonly size: number });

function* list({ path, name }: InputPath, isAskedFor: boolean, visited: Set<string>): Generator<Listed> {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) {
      const wanted = isAskedFor || (stats.isFile() && isWorthReading(name));
      yield wanted ? { kind: 'on disk', path, name, size: stats.size } : { kind: 'skipped', name };
      return;
    }
    // Links may lead in a circle.
    const real = realpathSync(path);
    if (visited.has(real)) return;
    visited.add(real);
    for (const child of readdirSync(path).sort()) {
      if (!CLUTTER.test(child))
        yield* list({ path: join(path, child), name: join(name, child) }, false, visited);
    }
  } catch (error) {
    yield { kind: 'unreadable', name, error };
  }
}

/** Every file in and under these paths, unpacked from folders, archives and gzip, one at a time. */
export async function* walkInputs(paths: readonly InputPath[]): AsyncGenerator<Input> {
  const visited = new Set<string>();
  const found = paths.flatMap((path) => [...list(path, true, visited)]);
  const total = found.reduce((sum, item) => sum + (item.kind === 'on disk' ? item.size : 0), 1);
  let done = 0;
  for (const item of found) {
    if (item.kind !== 'on disk') {
      yield item;
      continue;
    }
    const span = { from: done / total, to: (done + item.size) / total };
    done += item.size;
    yield* open(item.name, item.size, () => readFileSync(item.path), span, 0);
  }
}
