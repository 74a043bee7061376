import type { Grid } from '../chem/grid.ts';
import { type PlainStructure, siteCount } from '../chem/structure.ts';
import type { Frame, Subject } from '../subjects/subjects.ts';

export type Stored = Subject | Frame;

/** Its values are in Base64. */
type StoredGrid = Omit<Grid, 'values'> & { values: string };

type NumberArray = Float64Array | Float32Array | Int32Array;

const ARRAY_TYPES = { Float64Array, Float32Array, Int32Array };

/** In the place of a structure's number of sites. */
const NOT_A_STRUCTURE = -1;

function bytesOf({ buffer, byteOffset, byteLength }: NumberArray): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/**
 * A structure is its number of sites (32 bits), their positions (64 bits each), their species (32 bits each), then the
 * rest as JSON. Anything else is −1, the length of its JSON, that JSON, then the arrays that the JSON stands in for.
 */
export function subjectToBytes(subject: Stored): Buffer {
  if (!('kind' in subject)) {
    const { lattice, pbc, species, molecule, lacksGeometry, fixed, positions, speciesOfSite } = subject;
    const grids = subject.grids?.map((grid): StoredGrid => ({
      ...grid,
      values: Buffer.from(bytesOf(grid.values)).toString('base64'),
    }));
    const arrays = [Int32Array.of(siteCount(subject)), positions, speciesOfSite];
    return Buffer.concat([
      ...arrays.map(bytesOf),
      Buffer.from(JSON.stringify({ lattice, pbc, species, molecule, lacksGeometry, fixed, grids })),
    ]);
  }
  const arrays: Uint8Array[] = [];
  const json = Buffer.from(
    JSON.stringify(subject, (_, value: unknown) => {
      if (!ArrayBuffer.isView(value)) return value;
      arrays.push(bytesOf(value as NumberArray));
      return { array: value.constructor.name, bytes: value.byteLength };
    }),
  );
  return Buffer.concat([bytesOf(Int32Array.of(NOT_A_STRUCTURE, json.length)), json, ...arrays]);
}

export function subjectFromBytes(bytes: Buffer): Stored {
  const sites = bytes.readInt32LE();
  const copy = (from: number, to: number): ArrayBuffer => new Uint8Array(bytes.subarray(from, to)).buffer;
  if (sites !== NOT_A_STRUCTURE) {
    const { grids, ...rest } = JSON.parse(bytes.toString('utf8', 4 + 28 * sites)) as Omit<
      PlainStructure,
      'positions' | 'speciesOfSite'
    > & { grids?: StoredGrid[] };
    const floats = (text: string): Float32Array =>
      new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
    return {
      ...rest,
      ...(grids && { grids: grids.map((grid) => ({ ...grid, values: floats(grid.values) })) }),
      positions: new Float64Array(copy(4, 4 + 24 * sites)),
      speciesOfSite: new Int32Array(copy(4 + 24 * sites, 4 + 28 * sites)),
    };
  }
  let end = 8 + bytes.readInt32LE(4);
  return JSON.parse(
    bytes.toString('utf8', 8, end),
    (_, value: { array?: keyof typeof ARRAY_TYPES; bytes: number } | null): unknown =>
      value?.array === undefined ? value : new ARRAY_TYPES[value.array](copy(end, (end += value.bytes))),
  ) as Stored;
}

/** The keys of the other values that this one needs. */
export function partsOf(bytes: Buffer): readonly string[] {
  const subject = bytes.readInt32LE() === NOT_A_STRUCTURE ? subjectFromBytes(bytes) : undefined;
  return subject !== undefined && 'frames' in subject ? subject.frames : [];
}
