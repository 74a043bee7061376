// ASE's container (ase.io.ulm): a header, a table of offsets, and at each offset the length and the JSON of an item.
// A key that ends in "." holds either more keys, or the shape, type and offset of a binary array.
import { z } from 'zod';
import { FileError } from '../../base/errors.ts';
import { readNumbers } from '../binary-arrays.ts';
import type { ByteSource } from '../byte-source.ts';
import { type DataRecord, decodeData, isRecord } from '../data/decode.ts';
import { parseAs } from '../data/schemas.ts';
import { checkAtomCount, MAX_DOCUMENT_BYTES } from '../limits.ts';

const arraySchema = z.tuple([z.array(z.int().min(0)).max(8), z.string(), z.int().min(0)]);

/** Those of ASE 3.9 to 3.12 begin with "AFFormat". */
export function ulmTag(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 24)).toString('latin1');
  return /^(?:- of Ulm|AFFormat)/.test(start) ? start.slice(8).trim() : undefined;
}

function integerAt(source: ByteSource, offset: number): number | undefined {
  return readNumbers(source, offset, 1, { code: 'i8', isLittleEndian: true })?.[0];
}

export class UlmItem {
  readonly data: DataRecord;
  private readonly source: ByteSource;
  private readonly isLittleEndian: boolean;

  constructor(source: ByteSource, data: DataRecord, isLittleEndian = data._little_endian !== false) {
    this.source = source;
    this.data = data;
    this.isLittleEndian = isLittleEndian;
  }

  child(name: string): UlmItem {
    const data = this.data[`${name}.`];
    return new UlmItem(this.source, isRecord(data) ? data : {}, this.isLittleEndian);
  }

  /** A binary array comes as a flat list. */
  get(name: string): unknown {
    const { ndarray } = this.child(name).data;
    if (ndarray === undefined) return this.data[name];
    const [shape, dtype, offset] = parseAs(arraySchema, ndarray, `array of ${name}`);
    const count = shape.reduce((total, size) => total * size, 1);
    checkAtomCount(count / 3);
    const sized = /^(float|int|uint)(\d+)$/.exec(dtype);
    const code = sized ? sized[1][0] + String(Number(sized[2]) / 8) : dtype === 'bool' ? 'b1' : dtype;
    const numbers = readNumbers(this.source, offset, count, { code, isLittleEndian: this.isLittleEndian });
    if (numbers === undefined) throw new FileError(`the array of ${name} lies outside the file`);
    return Array.from(numbers);
  }
}

const SEARCHED_BYTES = 1 << 16;

/** ASE moves the table to the end as the file grows, so a cut may take it. Items begin at multiples of 8. */
function* offsetsWithoutTable(source: ByteSource): Generator<number> {
  for (let start = 48; start < source.size; start += SEARCHED_BYTES) {
    const bytes = Buffer.from(source.slice(start, SEARCHED_BYTES + 24));
    for (let at = 0; at < SEARCHED_BYTES && at + 24 <= bytes.length; at += 8)
      if (bytes[at + 8] === 0x7b && bytes.readUInt32LE(at + 4) === 0)
        if (/^\{"[a-z_]{3}/.test(bytes.toString('latin1', at + 8, at + 13))) yield start + at;
  }
}

function* offsetsInTable(source: ByteSource, table: number, count: number): Generator<number> {
  for (let index = 0; index < count; index++) yield integerAt(source, table + 8 * index) ?? NaN;
}

/** Returns whether the file holds all the items that its header counts. */
export function* ulmItems(source: ByteSource): Generator<UlmItem, boolean> {
  const [count, table] = [integerAt(source, 32), integerAt(source, 40)];
  if (count === undefined || table === undefined) return false;
  const hasTable = table + 8 * count <= source.size;
  let end = 0;
  for (const offset of hasTable ? offsetsInTable(source, table, count) : offsetsWithoutTable(source)) {
    const length = integerAt(source, offset);
    if (length === undefined || offset + 8 + length > source.size) return false;
    const isSound = offset >= end && length >= 2 && length <= MAX_DOCUMENT_BYTES;
    const data = isSound ? decodeData(source.slice(offset + 8, length)) : undefined;
    if (!isRecord(data)) throw new FileError('the table of its frames is damaged');
    end = offset + 8 + length;
    yield new UlmItem(source, data);
  }
  return hasTable;
}
