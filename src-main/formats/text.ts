import { isUtf8 } from 'node:buffer';
import { FileError } from '../base/errors.ts';
import type { ShareListener } from './records.ts';

const CHUNK_BYTES = 1 << 18;

/** By byte-order mark, else by where ASCII leaves zero bytes in UTF-16, else UTF-8 if valid, else Western Windows. */
export function detectEncoding(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (bytes.length >= 4 && ((first === 0 && second === 0) || (third === 0 && fourth === 0))) {
    throw new FileError('this is not text, or it is UTF-32; save it as UTF-8');
  }
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return 'utf-16be';
  if (bytes.subarray(0, 512).includes(0)) throw new FileError('this is a binary file, not text');
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

/**
 * The lines of a text file in any usual encoding and with any line ends. Decodes piece by piece, because a large
 * file does not fit in one JavaScript string.
 */
export function* readLines(bytes: Uint8Array, onShare?: ShareListener): Generator<string, void, undefined> {
  const decoder = new TextDecoder(detectEncoding(bytes));
  let unfinished = '';
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const isLast = start + CHUNK_BYTES >= bytes.length;
    const decoded = decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: !isLast });
    // Joined files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
    const text = unfinished + decoded.replaceAll('\ufeff', '').replaceAll('\x1a', '');
    // A carriage return at the end of a piece waits for the line feed that may follow.
    const lines = text.split(isLast ? /\r*\n|\r/ : /\r*\n|\r(?!\r*$)/);
    unfinished = lines.pop() ?? '';
    yield* lines;
    onShare?.(Math.min(1, (start + CHUNK_BYTES) / bytes.length));
  }
  if (unfinished !== '') yield unfinished;
}
