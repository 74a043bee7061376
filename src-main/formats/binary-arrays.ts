// NumPy's arrays, as .npy files and ASE's trajectories hold them.
// https://numpy.org/doc/stable/reference/generated/numpy.lib.format.html
import { FileError, quote } from '../base/errors.ts';
import type { ByteSource } from './byte-source.ts';

export interface NumberType {
  /** NumPy's letter for the kind and its size in bytes, such as "f8". */
  readonly code: string;
  readonly isLittleEndian: boolean;
}

export interface NpyHeader {
  readonly type: NumberType;
  readonly shape: readonly number[];
  /** The first index runs fastest. */
  readonly isFortranOrder: boolean;
  /** Where the numbers begin in the file. */
  readonly start: number;
}

type Getter = (view: DataView, at: number, isLittleEndian: boolean) => number;

const GETTERS = new Map<string, Getter>([
  ['f8', (view, at, isLittle) => view.getFloat64(at, isLittle)],
  ['f4', (view, at, isLittle) => view.getFloat32(at, isLittle)],
  ['i8', (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  ['u8', (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
  ['i4', (view, at, isLittle) => view.getInt32(at, isLittle)],
  ['u4', (view, at, isLittle) => view.getUint32(at, isLittle)],
  ['i2', (view, at, isLittle) => view.getInt16(at, isLittle)],
  ['u2', (view, at, isLittle) => view.getUint16(at, isLittle)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['b1', (view, at) => view.getUint8(at)],
]);

export function bytesPerNumber({ code }: NumberType): number {
  return Number(code.slice(1));
}

/** Undefined if they do not all lie inside the file. */
export function readNumbers(
  source: ByteSource,
  start: number,
  count: number,
  type: NumberType,
): Float64Array | undefined {
  const [get, size] = [GETTERS.get(type.code), bytesPerNumber(type)];
  if (get === undefined)
    throw new FileError(`an array holds values of the type ${quote(type.code)}, which are not plain numbers`);
  if (!(start >= 0 && start + count * size <= source.size)) return undefined;
  const bytes = source.slice(start, count * size);
  if (bytes.length < count * size) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const numbers = new Float64Array(count);
  for (let index = 0; index < count; index++) numbers[index] = get(view, index * size, type.isLittleEndian);
  return numbers;
}

/** NumPy itself refuses longer ones. */
const LONGEST_HEADER = 10_000;

/** Undefined if no whole header begins at `offset`. */
export function readNpyHeader(source: ByteSource, offset = 0): NpyHeader | undefined {
  const bytes = Buffer.from(source.slice(offset, LONGEST_HEADER));
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== '\x93NUMPY') return undefined;
  const end = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const text = bytes.toString('latin1', 10, end);
  const [type, shape] = [/'descr': ?'([<>|=])(\w+)'/.exec(text), /'shape': ?\(([^()]*)\)/.exec(text)];
  if (end > bytes.length || type === null || shape === null) return undefined;
  return {
    type: { code: type[2], isLittleEndian: type[1] !== '>' },
    shape: shape[1].match(/\d+/g)?.map(Number) ?? [],
    isFortranOrder: /'fortran_order': ?True/.test(text),
    start: offset + end,
  };
}
