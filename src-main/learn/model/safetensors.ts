// The safetensors layout: the length of a JSON header as 8 bytes, the header, then the numbers. Nothing in it runs.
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

const metadataSchema = z.object({ latticework: z.string() });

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
  const header: Record<string, object> = { __metadata__: { latticework: JSON.stringify(description) } };
  for (const [name, { shape, values, half = false }] of arrays) {
    const body = new Uint8Array(half ? packHalves(values) : new Float32Array(values).buffer);
    const start = sum(bodies.map(({ length }) => length));
    header[name] = { dtype: half ? 'F16' : 'F32', shape, data_offsets: [start, start + body.length] };
    bodies.push(body);
  }
  const json = Buffer.from(JSON.stringify(header));
  const padding = Buffer.alloc(-json.length & 7, ' ');
  const length = Buffer.alloc(8);
  length.writeBigUInt64LE(BigInt(json.length + padding.length));
  return Buffer.concat([length, json, padding, ...bodies]);
}

function decodeHeader(bytes: Buffer): {
  description: unknown;
  entries: [string, z.output<typeof entrySchema>][];
  end: number;
} {
  try {
    const end = 8 + Number(bytes.readBigUInt64LE());
    const header = z.record(z.string(), z.unknown()).parse(JSON.parse(bytes.toString('utf8', 8, end)));
    const { __metadata__: metadata, ...entries } = header;
    return {
      description: JSON.parse(metadataSchema.parse(metadata).latticework),
      entries: Object.entries(entries).map(([name, entry]) => [name, entrySchema.parse(entry)]),
      end,
    };
  } catch {
    throw new UserError('it is not a Latticework model, or its header is damaged');
  }
}

export function decodeTensorFile(bytes: Buffer): TensorFile {
  const { description, entries, end } = decodeHeader(bytes);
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
  return { description, arrays };
}
