// Each quantity of a DeePMD system is a file with one row of numbers for each frame.
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { bytesPerNumber, readNpyHeader, readNumbers } from '../binary-arrays.ts';
import { type ByteSource, CHUNK_BYTES, chunksOf } from '../byte-source.ts';
import { isWrittenInFull } from '../line-scanner.ts';
import { parseField } from '../numbers.ts';
import { fieldsOf, textOf } from '../text.ts';

/** Returns whether the file is whole. */
export type FrameRows = Generator<Float64Array, boolean>;

function wrongWidth(name: string, found: number, width: number): FileError {
  return new FileError(
    `${name} has ${counted(found, 'number')} for a frame, but should have ${String(width)}`,
  );
}

function* npyRows(name: string, source: ByteSource, width: number): FrameRows {
  const header = readNpyHeader(source);
  if (header === undefined) throw new FileError(`${name} is not a NumPy array`);
  const { type, shape, start, isFortranOrder } = header;
  const total = shape.reduce((product, size) => product * size, 1);
  const frames = total / width;
  // A single frame may come without an axis for the frames.
  if (!Number.isInteger(frames) || (shape.length > 1 && frames > 1 && shape[0] !== frames))
    throw wrongWidth(name, total / (shape.at(0) ?? 1), width);
  const isTransposed = isFortranOrder && shape.length > 1;
  const all = isTransposed ? readNumbers(source, start, total, type) : undefined;
  // Of [frames, atoms, 3], if it has that last axis.
  const last = shape.length > 2 || shape[0] !== frames ? (shape.at(-1) ?? 1) : 1;
  for (let frame = 0; frame < frames; frame++) {
    const row = isTransposed
      ? all &&
        Float64Array.from(
          { length: width },
          (_, at) => all[frame + frames * (Math.floor(at / last) + (width / last) * (at % last))],
        )
      : readNumbers(source, start + frame * width * bytesPerNumber(type), width, type);
    if (row === undefined) return false;
    yield row;
  }
  return true;
}

/** Without the comments that NumPy passes over. */
export function* rawLines(source: ByteSource): Generator<string[]> {
  const text = textOf(source.slice(0, CHUNK_BYTES), undefined, { chunks: () => chunksOf(source) });
  for (const line of text) yield fieldsOf(line.split('#', 1)[0]);
}

function* rawRows(name: string, source: ByteSource, width: number): FrameRows {
  const isEnded = /[\s\0]$/.test(Buffer.from(source.slice(Math.max(0, source.size - 1), 1)).toString());
  const rowOf = (fields: readonly string[]): Float64Array =>
    Float64Array.from(fields, (field) => {
      const value = parseField(field) ?? (/^[+-]?(?:nan|inf)$/i.test(field) ? NaN : undefined);
      if (value === undefined) throw new FileError(`${name} holds ${quote(field)}, which is not a number`);
      return value;
    });
  let pending: string[] = [];
  let before = '';
  for (const fields of rawLines(source)) {
    for (const line of width === 1 ? fields.map((field) => [field]) : [fields]) {
      if (line.length === 0) continue;
      if (pending.length === width) {
        yield rowOf(pending);
        [before, pending] = [pending[width - 1], []];
      }
      if (pending.length + line.length > width) throw wrongWidth(name, line.length, width);
      pending = pending.concat(line);
    }
  }
  if (pending.length < width || !(isEnded || isWrittenInFull(pending[width - 1], [before])))
    return pending.length === 0;
  yield rowOf(pending);
  return true;
}

/** From a .npy file, or from a .raw file, which is text. */
export function frameRows(name: string, source: ByteSource, width: number): FrameRows {
  return (name.endsWith('.npy') ? npyRows : rawRows)(name, source, width);
}
