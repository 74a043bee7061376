import { closeSync, openSync, readSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { Gunzip } from 'fflate';
import { describeError, FileError, UserError } from '../../base/errors.ts';
import { type ByteSource, chunksOf, type StreamedFile } from '../byte-source.ts';
import { ExpansionBudget } from '../limits.ts';
import type { ShareListener } from '../records.ts';
import { isGzip } from './archives.ts';

/** As much as a format is recognised by. */
export const HEAD_BYTES = 2 ** 16;

/** A packed piece may unpack to a thousand times its size, all at once. */
const PACKED_CHUNK_BYTES = 2 ** 14;

/** Below this, unpacking at once is faster and costs little memory. */
const LARGEST_UNPACKED_AT_ONCE = 2 ** 25;

/** It is opened for each read, so a reader that is abandoned leaves nothing open. */
function bytesOnDisk(
  path: string,
  size: number,
): { size: number; slice(offset: number, length: number): Buffer } {
  const slice = (offset: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - offset)));
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      return bytes.length === 0 ? bytes : bytes.subarray(0, readSync(file, bytes, { position: offset }));
    } catch (error) {
      throw new FileError(describeError(error));
    } finally {
      if (file !== undefined) closeSync(file);
    }
  };
  return { size, slice };
}

/** Readers are synchronous generators, and Node's zlib streams only asynchronously. */
function* unpackedChunks(packed: ByteSource, onShare?: ShareListener): Generator<Uint8Array> {
  const budget = new ExpansionBudget(packed.size);
  const ready: Uint8Array[] = [];
  const inflater = new Gunzip((chunk) => {
    budget.spend(chunk.length);
    ready.push(chunk);
  });
  let left = packed.size;
  for (const chunk of chunksOf(packed, onShare, PACKED_CHUNK_BYTES)) {
    left -= chunk.length;
    try {
      inflater.push(chunk, left === 0);
    } catch (error) {
      throw error instanceof UserError
        ? error
        : new FileError(`the gzip file is damaged or cut short (${describeError(error)})`);
    }
    yield* ready.splice(0);
  }
}

/** The start of a file, unpacked, and the way to the rest. Undefined if it had better be read whole. */
export function peekAt(path: string, size: number): { head: Buffer; streamed: StreamedFile } | undefined {
  if (size <= HEAD_BYTES) return undefined;
  const source = bytesOnDisk(path, size);
  try {
    const start = source.slice(0, HEAD_BYTES);
    if (!isGzip(start))
      return { head: start, streamed: { source, chunks: (onShare) => chunksOf(source, onShare) } };
    // A gzip file ends with its unpacked size, modulo 4 GB.
    if (Math.max(8 * size, source.slice(size - 4, 4).readUInt32LE()) <= LARGEST_UNPACKED_AT_ONCE)
      return undefined;
    const head = Buffer.from(
      gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, HEAD_BYTES),
    );
    return { head, streamed: { chunks: (onShare) => unpackedChunks(source, onShare) } };
  } catch {
    // Reading it whole will name the fault.
    return undefined;
  }
}
