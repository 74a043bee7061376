import { decodeData, looksLikeMessagePack } from '../data/decode.ts';
import { readLines } from '../text.ts';
import { rowsOfData } from './data-rows.ts';
import { readDelimited, type Rows } from './delimited.ts';

/** JSON or MessagePack. */
export function looksLikeData(bytes: Uint8Array): boolean {
  // Windows-1252 has letters where MessagePack has its maps, but goes on as text.
  if (looksLikeMessagePack(bytes)) return bytes.subarray(1, 8).some((byte) => byte >= 0x80 || byte < 9);
  try {
    return /^\s*(?:\{\s*["}]|\[\s*[[{\]])/.test(readLines(bytes.subarray(0, 1024)).toArray().join(' '));
  } catch {
    return false;
  }
}

export function readRows(bytes: Uint8Array): Rows {
  return looksLikeData(bytes) ? rowsOfData(decodeData(bytes)) : readDelimited(bytes);
}
