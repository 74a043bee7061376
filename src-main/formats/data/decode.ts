import { Unpackr } from 'msgpackr';
import { describeError, FileError, printable } from '../../base/errors.ts';
import { checkDocumentSize, MAX_DATA_NESTING } from '../limits.ts';
import { isBlank, readText } from '../text.ts';

export type DataRecord = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): value is DataRecord {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !ArrayBuffer.isView(value) &&
    !(value instanceof Date)
  );
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** It begins with a map or an array. */
export function looksLikeMessagePack(bytes: Uint8Array): boolean {
  return (bytes[0] >= 0x80 && bytes[0] <= 0x9f) || (bytes[0] >= 0xdc && bytes[0] <= 0xdf);
}

function nestedTooDeep(): FileError {
  return new FileError(`its data is nested more than ${String(MAX_DATA_NESTING)} deep`);
}

function checkDepth(value: unknown, depth = 0): void {
  if (depth > MAX_DATA_NESTING) throw nestedTooDeep();
  if (isList(value) || isRecord(value)) for (const part of Object.values(value)) checkDepth(part, depth + 1);
}

function unpack(bytes: Uint8Array): unknown {
  checkDocumentSize(bytes);
  try {
    const values = new Unpackr({
      useRecords: false,
      mapsAsObjects: true,
      int64AsType: 'number',
      structuredClone: false,
    }).unpackMultiple(bytes) as unknown[];
    return values.length === 1 ? values[0] : values;
  } catch (error) {
    if (error instanceof RangeError && error.message.includes('stack')) throw nestedTooDeep();
    throw new FileError(`it is not valid MessagePack (${printable(describeError(error).slice(0, 60))})`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // Python writes NaN and Infinity, which JSON lacks.
    if (!/NaN|Infinity/.test(text)) throw error;
    return JSON.parse(
      text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g, (_, string?: string) => string ?? 'null'),
    );
  }
}

function parseDocument(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    const lines = text.split(/\r?\n|\r/);
    const faultAt = (line: number | undefined, cause: unknown): FileError =>
      new FileError(
        `it is not valid JSON (${printable(describeError(cause).replace(/ (?:in JSON )?at position.*|, \S*".*/s, ''))})`,
        line,
      );
    if (!/^\s*[{[].*[}\]]\s*$/.test(lines[0]))
      throw faultAt(Number(/line (\d+)/.exec(describeError(error))?.[1]) || undefined, error);
    return lines.flatMap((line, index) => {
      try {
        return isBlank(line) ? [] : [parseJson(line)];
      } catch (cause) {
        throw faultAt(index + 1, cause);
      }
    });
  }
}

/** JSON, JSON Lines or MessagePack. */
export function decodeData(bytes: Uint8Array): unknown {
  const data = looksLikeMessagePack(bytes) ? unpack(bytes) : parseDocument(readText(bytes));
  checkDepth(data);
  return data;
}
