/** A file's bytes, which may be too many to hold at once. */
export interface ByteSource {
  readonly size: number;
  /** Shorter than `length` at the file's end. */
  slice(offset: number, length: number): Uint8Array;
}

export function bytesInMemory(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, slice: (offset, length) => bytes.subarray(offset, offset + length) };
}
