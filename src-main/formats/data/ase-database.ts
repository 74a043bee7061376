import Sqlite from 'better-sqlite3';
import { describeError, FileError, UserError } from '../../base/errors.ts';
import { attempt } from '../attempt.ts';
import type { Parsed, ShareListener } from '../records.ts';
import { readAseRow } from './ase.ts';
import { type DataRecord, decodeData, isList, isRecord } from './decode.ts';

export function looksLikeSqlite(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 15)).toString('latin1') === 'SQLite format 3';
}

function decodeText(json: unknown): unknown {
  return typeof json === 'string' ? decodeData(Buffer.from(json)) : null;
}

/** A row's `data` is the offset of its JSON (64 bits), its arrays, then that JSON, which gives each array's offset. */
function decodeExtras(blob: unknown): unknown {
  if (!(blob instanceof Buffer) || blob.length <= 8) return decodeText(blob);
  const extras = attempt(undefined, () => decodeData(blob.subarray(Number(blob.readBigUInt64LE()))));
  if (extras instanceof FileError || !isRecord(extras)) return null;
  const resolve = (value: unknown): unknown => {
    const [shape, type, offset] = isRecord(value) && isList(value.__ndarray__) ? value.__ndarray__ : [];
    const kind = type === 'float64' ? Float64Array : type === 'float32' ? Float32Array : undefined;
    if (kind === undefined || !isList(shape) || typeof offset !== 'number') return value;
    const length = shape.reduce<number>((size, extent) => size * Number(extent), kind.BYTES_PER_ELEMENT);
    const bytes = new Uint8Array(blob.subarray(offset, offset + length));
    return bytes.length === length ? [...new kind(bytes.buffer)] : null;
  };
  return Object.fromEntries(Object.entries(extras).map(([name, value]) => [name, resolve(value)]));
}

/** Arrays are little-endian blobs: 32-bit integers for the atomic numbers, else 64-bit floats. */
function decodeRow(row: DataRecord): DataRecord {
  const arrays = Object.entries(row).flatMap(([name, value]) => {
    const [kind, size] = name === 'numbers' ? [Int32Array, 4] : [Float64Array, 8];
    return value instanceof Uint8Array && name !== 'data' && value.length % size === 0
      ? [[name, [...new kind(new Uint8Array(value).buffer)]] as const]
      : [];
  });
  return {
    ...row,
    ...Object.fromEntries(arrays),
    pbc: [1, 2, 4].map((bit) => Number(row.pbc) & bit),
    key_value_pairs: decodeText(row.key_value_pairs),
    constraints: decodeText(row.constraints),
    data: decodeExtras(row.data),
  };
}

/** It is opened in memory, so the user's file is never locked or changed. */
export function* readAseDatabase(bytes: Uint8Array, onShare?: ShareListener): Parsed {
  let db: Sqlite.Database | undefined;
  try {
    // A copy in memory cannot be in write-ahead mode, which these two bytes of the header would ask for.
    db = new Sqlite(Buffer.from(bytes).fill(1, 18, 20), { readonly: true });
    if (
      db.prepare(`SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = 'systems'`).get() === undefined
    )
      throw new FileError('this SQLite file is not an ASE database');
    const total = Number(db.prepare('SELECT count(*) FROM systems').pluck().get());
    let done = 0;
    for (const row of db.prepare<[], DataRecord>('SELECT * FROM systems ORDER BY id').iterate()) {
      yield attempt(`row ${String(row.id)}`, () => readAseRow(decodeRow(row)));
      onShare?.(++done / total);
    }
  } catch (error) {
    throw error instanceof UserError
      ? error
      : new FileError(`the database is damaged (${describeError(error)})`);
  } finally {
    db?.close();
  }
}
