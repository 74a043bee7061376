import type { ShareListener } from './records.ts';

/** A file's bytes, which may be too many to hold at once. */
export interface ByteSource {
  readonly size: number;
  /** Shorter than `length` at the file's end. */
  slice(offset: number, length: number): Uint8Array;
}

export function bytesInMemory(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, slice: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** A file that stays on the disk while it is read. */
export interface StreamedFile {
  /** From its start, unpacked, in pieces of about `CHUNK_BYTES`. */
  chunks(onShare?: ShareListener): Iterable<Uint8Array>;
  /** Absent for a gzip file, which can only be read in order. */
  readonly source?: ByteSource;
}

export const CHUNK_BYTES = 1 << 18;

export function* chunksOf(
  source: ByteSource,
  onShare?: ShareListener,
  length = CHUNK_BYTES,
): Generator<Uint8Array> {
  for (let start = 0; start < source.size; start += length) {
    yield source.slice(start, length);
    onShare?.(Math.min(1, (start + length) / source.size));
  }
}
