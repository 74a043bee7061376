// The safetensors layout: the length of a JSON header as 8 bytes, the header, then the numbers. Nothing in it runs.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';

export interface NamedArray {
  readonly shape: readonly number[];
  readonly values: Float32Array;
  /** Store it in 16 bits. */
  readonly half?: boolean;
}

export interface TensorFile {
  /** The JSON under the header's "latticework" metadata key. */
  readonly description: unknown;
  readonly arrays: ReadonlyMap<string, NamedArray>;
}

const entrySchema = z.object({
  dtype: z.enum(['F32', 'F16']),
  shape: z.array(z.int().min(0)),
  data_offsets: z.tuple([z.int().min(0), z.int().min(0)]),
});

type Entry = z.output<typeof entrySchema>;

/** The files of earlier releases have no `sha256`. */
const metadataSchema = z.object({ latticework: z.string(), sha256: z.string().optional() });

/** Of the description and the arrays by name, so that it survives another program's reordering of them. */
function checksumOf(
  description: string,
  entries: readonly (readonly [string, Entry])[],
  body: Buffer,
): string {
  const hash = createHash('sha256').update(description);
  for (const [name, { dtype, shape, data_offsets: offsets }] of entries.toSorted(([a], [b]) =>
    a < b ? -1 : 1,
  ))
    hash.update(JSON.stringify([name, dtype, shape])).update(body.subarray(...offsets));
  return hash.digest('hex');
}

// Through DataView, because Float16Array cannot be added to the older Nodes on which the library runs.
function packHalves(values: Float32Array): ArrayBuffer {
  const view = new DataView(new ArrayBuffer(2 * values.length));
  for (const [index, value] of values.entries()) view.setFloat16(2 * index, value, true);
  return view.buffer;
}

function unpackHalves(buffer: ArrayBuffer): Float32Array {
  const [view, values] = [new DataView(buffer), new Float32Array(buffer.byteLength / 2)];
  for (let index = 0; index < values.length; index++) values[index] = view.getFloat16(2 * index, true);
  return values;
}

export function encodeTensorFile({ description, arrays }: TensorFile): Buffer {
  const bodies: Uint8Array[] = [];
  const entries: [string, Entry][] = [];
  for (const [name, { shape, values, half = false }] of arrays) {
    const body = new Uint8Array(half ? packHalves(values) : new Float32Array(values).buffer);
    const start = sum(bodies.map(({ length }) => length));
    entries.push([
      name,
      { dtype: half ? 'F16' : 'F32', shape: [...shape], data_offsets: [start, start + body.length] },
    ]);
    bodies.push(body);
  }
  const [latticework, numbers] = [JSON.stringify(description), Buffer.concat(bodies)];
  const metadata = { latticework, sha256: checksumOf(latticework, entries, numbers) };
  const json = Buffer.from(JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }));
  const padding = Buffer.alloc(-json.length & 7, ' ');
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length + padding.length));
  return Buffer.concat([length, json, padding, numbers]);
}

function decodeHeader(bytes: Buffer): {
  description: unknown;
  metadata: z.output<typeof metadataSchema>;
  entries: [string, Entry][];
  end: number;
} {
  try {
    const end = 8 + Number(bytes.readBigUInt64LE());
    const header = z.record(z.string(), z.unknown()).parse(JSON.parse(bytes.toString('utf8', 8, end)));
    const { __metadata__: given, ...entries } = header;
    const metadata = metadataSchema.parse(given);
    return {
      description: JSON.parse(metadata.latticework),
      metadata,
      entries: Object.entries(entries).map(([name, entry]) => [name, entrySchema.parse(entry)]),
      end,
    };
  } catch {
    throw new UserError('it is not a Latticework model, or its header is damaged');
  }
}

/** Gives what `decode` makes of the file. It runs before the checksum is compared, because it can name a fault more exactly. */
export function decodeTensorFileWith<T>(bytes: Buffer, decode: (file: TensorFile) => T): T {
  const { description, metadata, entries, end } = decodeHeader(bytes);
  const arrays = new Map<string, NamedArray>();
  for (const [name, { dtype, shape, data_offsets: offsets }] of entries) {
    const half = dtype === 'F16';
    const { buffer } = new Uint8Array(bytes.subarray(end + offsets[0], end + offsets[1]));
    if (buffer.byteLength !== shape.reduce((size, length) => size * length, half ? 2 : 4)) {
      throw new UserError('it is cut short');
    }
    arrays.set(name, {
      shape,
      half,
      values: half ? unpackHalves(buffer) : new Float32Array(buffer),
    });
  }
  const decoded = decode({ description, arrays });
  const { latticework, sha256 } = metadata;
  if (sha256 !== undefined && sha256 !== checksumOf(latticework, entries, bytes.subarray(end)))
    throw new UserError('it is damaged, for its content no longer matches its checksum');
  return decoded;
}

export function decodeTensorFile(bytes: Buffer): TensorFile {
  return decodeTensorFileWith(bytes, (file) => file);
}
