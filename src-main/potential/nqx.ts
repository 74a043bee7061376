// A .nqx file is one line of JSON, then NumPy arrays end to end. Whatever follows the readout is ignored.
import { z } from 'zod';
import { FileError, quote } from '../base/errors.ts';
import { ELEMENT_COUNT } from '../chem/elements.ts';
import type { PotentialModel, PotentialSizes } from './architecture.ts';
import { HIGHEST_DEGREE } from './harmonics.ts';
import { arraysOf, buildWeights, weightArrays } from './weights.ts';

/** The kernels take this many channels at a time. */
export const CHANNEL_STEP = 16;

const MOST_CHANNELS = 512;

const headerSchema = z.object({
  atomic_numbers: z.array(z.int().min(1).max(ELEMENT_COUNT)).min(1).max(ELEMENT_COUNT),
  cutoff: z.number().min(1).max(12),
  // Latticework's own addition. Nequix itself reads only files without it.
  element_channels: z.int().min(1).max(MOST_CHANNELS).optional(),
  hidden_irreps: z.string(),
  lmax: z.int().min(0).max(HIGHEST_DEGREE),
  n_layers: z.int().min(2).max(12),
  radial_basis_size: z.int().min(1).max(64),
  radial_mlp_size: z.int().min(1).max(MOST_CHANNELS),
  radial_mlp_layers: z.int().min(1).max(6),
  radial_polynomial_p: z.number().min(1).max(20),
  layer_norm: z.literal(true),
  index_weights: z.literal(false),
  avg_n_neighbors: z.number().positive(),
  scale: z.number(),
  shift: z.number(),
});

type Header = z.output<typeof headerSchema>;

function readHeader(line: Buffer): Header {
  let json: unknown;
  try {
    json = JSON.parse(line.toString());
  } catch {
    throw new FileError('it is not a Nequix potential (.nqx), which begins with a line of JSON');
  }
  const { data, error } = headerSchema.safeParse(json);
  if (data !== undefined) return data;
  const field = error.issues[0].path.at(0);
  throw new FileError(
    field === undefined
      ? 'it is not a Nequix potential (.nqx)'
      : `its header lacks ${String(field)}, or has a value that Latticework cannot run`,
  );
}

/** "128x0e + 64x1o" is 128 scalars and 64 vectors. */
function channelsOf({ hidden_irreps: irreps, lmax }: Header): number[] {
  return irreps.split('+').map((part, degree) => {
    const match = /^(\d+)x(\d)([eo])$/.exec(part.trim());
    const count = Number(match?.[1]);
    const isNatural = match?.[2] === String(degree) && match[3] === 'eo'[degree % 2] && degree <= lmax;
    if (!isNatural || count === 0 || count % CHANNEL_STEP !== 0 || count > MOST_CHANNELS)
      throw new FileError(
        `its features ${quote(irreps)} are not 0e, 1o, 2e and 3o in multiples of ${String(CHANNEL_STEP)} up to ${String(MOST_CHANNELS)}`,
      );
    return count;
  });
}

/** Returns a function that takes the next array, which must have the given shape. */
function arrayReader(bytes: Buffer, start: number): (...shape: number[]) => Float32Array {
  let [at, number] = [start, 0];
  const cutShort = (): FileError => new FileError('it is cut short; download it again');
  return (...shape) => {
    number++;
    if (at + 10 > bytes.length) throw cutShort();
    const first = at + 10 + bytes.readUInt16LE(at + 8);
    const head = bytes.toString('latin1', at, first);
    const count = shape.reduce((total, size) => total * size);
    const found = /'shape': \(([^)]*)\)/.exec(head)?.[1].match(/\d+/g);
    if (first > bytes.length) throw cutShort();
    if (!/^\x93NUMPY.*'<f4'.*'fortran_order': False/s.test(head) || found?.join() !== shape.join())
      throw new FileError(
        `array ${String(number)} is not the ${shape.join(' × ')} floats that its header implies`,
      );
    at = first + 4 * count;
    if (at > bytes.length) throw cutShort();
    const values = new Float32Array(new Uint8Array(bytes.subarray(first, at)).buffer);
    if (!values.every(Number.isFinite))
      throw new FileError(`array ${String(number)} holds a value that is not a number`);
    return values;
  };
}

export function readNqx(bytes: Buffer): PotentialModel {
  const lineEnd = bytes.includes('\n') ? bytes.indexOf('\n') : bytes.length;
  const header = readHeader(bytes.subarray(0, lineEnd));
  const sizes: PotentialSizes = {
    atomicNumbers: header.atomic_numbers,
    cutoff: header.cutoff,
    ...(header.element_channels !== undefined && { elementChannels: header.element_channels }),
    channels: channelsOf(header),
    highestDegree: header.lmax,
    layers: header.n_layers,
    radialBasis: header.radial_basis_size,
    radialWidths: new Array<number>(header.radial_mlp_layers).fill(header.radial_mlp_size),
    envelopePower: header.radial_polynomial_p,
  };
  const take = arrayReader(bytes, lineEnd + 1);
  const { avg_n_neighbors: meanNeighbors, scale, shift } = header;
  return { sizes, meanNeighbors, scale, shift, ...buildWeights(sizes, ({ shape }) => take(...shape)) };
}

/** Version 1.0 of NumPy's format. Its header is padded to 128 bytes. */
function npyHeader(shape: readonly number[]): Buffer {
  const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  return Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, 'latin1');
}

/** Refuses a model that `readNqx` would not read back. */
export function writeNqx(model: PotentialModel): Buffer {
  const { sizes } = model;
  const header: Header = {
    atomic_numbers: [...sizes.atomicNumbers],
    cutoff: sizes.cutoff,
    element_channels: sizes.elementChannels,
    hidden_irreps: sizes.channels.map((count, degree) => `${count}x${degree}${'eo'[degree % 2]}`).join(' + '),
    lmax: sizes.highestDegree,
    n_layers: sizes.layers,
    radial_basis_size: sizes.radialBasis,
    radial_mlp_size: sizes.radialWidths[0],
    radial_mlp_layers: sizes.radialWidths.length,
    radial_polynomial_p: sizes.envelopePower,
    layer_norm: true,
    index_weights: false,
    avg_n_neighbors: model.meanNeighbors,
    scale: model.scale,
    shift: model.shift,
  };
  const arrays = arraysOf(model);
  const bytes = Buffer.concat([
    Buffer.from(`${JSON.stringify(header)}\n`),
    ...weightArrays(sizes).flatMap(({ shape }, index) => [
      npyHeader(shape),
      new Uint8Array(arrays[index].buffer, arrays[index].byteOffset, arrays[index].byteLength),
    ]),
  ]);
  readNqx(bytes);
  return bytes;
}
