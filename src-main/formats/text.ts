import { isAscii, isUtf8 } from 'node:buffer';
import { FileError } from '../base/errors.ts';
import { bytesInMemory, CHUNK_BYTES, chunksOf, type StreamedFile } from './byte-source.ts';
import { checkDocumentSize, MAX_LINE_LENGTH } from './limits.ts';
import type { ShareListener } from './records.ts';

/** One stray byte must not garble every other accent. Text in a code page forms valid sequences only by chance. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, 4 * CHUNK_BYTES));
  const unusual = text.match(/\P{ASCII}/gu) ?? [];
  return 3 * unusual.filter((letter) => letter === '\ufffd').length < unusual.length;
}

/** By byte-order mark, else by where ASCII leaves zero bytes in UTF-16, else UTF-8 if valid, else Western Windows. */
export function detectEncoding(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (bytes.length >= 4 && ((first === 0 && second === 0) || (third === 0 && fourth === 0))) {
    throw new FileError('this is not text, or it is UTF-32; save it as UTF-8');
  }
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return 'utf-16be';
  if (bytes.subarray(0, 512).includes(0)) throw new FileError('this is a binary file, not text');
  return isUtf8(bytes) || isMostlyUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function* decoded(chunks: Iterable<Uint8Array>, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  let isWithinLetter = false;
  for (const chunk of chunks) {
    // Nearly all output is ASCII, which this decodes several times as fast.
    const isPlain = encoding === 'utf-8' && isAscii(chunk);
    const text =
      isPlain && !isWithinLetter
        ? Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1')
        : decoder.decode(chunk, { stream: true });
    isWithinLetter = !isPlain;
    // Joined files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
    yield text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
  }
  yield decoder.decode();
}

function* linesIn(pieces: Iterable<string>): Generator<string, void, undefined> {
  let [unfinished, returns] = ['', ''];
  for (const piece of pieces) {
    // Carriage returns at the end of a piece wait for the line feed that may follow.
    const text = returns + piece;
    let end = text.length;
    while (text[end - 1] === '\r' && end > text.length - 2) end--;
    returns = text.slice(end);
    const lines = text.slice(0, end).split(text.includes('\r') ? /\r{0,2}\n|\r/ : '\n');
    lines[0] = unfinished + lines[0];
    if (lines[0].length > MAX_LINE_LENGTH) throw new FileError('a line is longer than 16 million characters');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
  if (unfinished !== '') yield unfinished;
}

/** A text file in any usual encoding, as its lines with any line ends. */
export interface Text extends Iterable<string> {
  /** Or as pieces of any length, with their line ends, for a parser that does not go by lines. */
  pieces(): Iterable<string>;
}

/** Decodes piece by piece, because a large file does not fit in one string. Of a `streamed` file, `bytes` are the start. */
export function textOf(bytes: Uint8Array, onShare?: ShareListener, streamed?: StreamedFile): Text {
  function* pieces(): Generator<string> {
    yield* decoded(
      streamed?.chunks(onShare) ?? chunksOf(bytesInMemory(bytes), onShare),
      detectEncoding(bytes),
    );
  }
  return { pieces, [Symbol.iterator]: () => linesIn(pieces()) };
}

export function readLines(bytes: Uint8Array, onShare?: ShareListener): Generator<string, void, undefined> {
  return linesIn(textOf(bytes, onShare).pieces());
}

export function readText(bytes: Uint8Array): string {
  checkDocumentSize(bytes);
  return new TextDecoder(detectEncoding(bytes)).decode(bytes).replaceAll('\x1a', '');
}

export function fieldsOf(line: string): string[] {
  return line.trim() === '' ? [] : line.trim().split(/\s+/);
}

/** Lines one at a time, with a look ahead and their numbers. */
export class LineCursor {
  /** Of the line that was taken last, from 1. */
  line = 0;
  private readonly source: Iterator<string, unknown>;
  private readonly ahead: string[] = [];

  constructor(lines: Iterable<string>) {
    this.source = lines[Symbol.iterator]();
  }

  peek(distance = 0): string | undefined {
    while (this.ahead.length <= distance) {
      const next = this.source.next();
      if (next.done === true) return undefined;
      this.ahead.push(next.value);
    }
    return this.ahead[distance];
  }

  next(): string | undefined {
    if (this.peek() !== undefined) this.line++;
    return this.ahead.shift();
  }

  /** `what` says what the line should hold, for the error if the file ends. */
  take(what: string): string {
    const text = this.next();
    if (text === undefined) throw new FileError(`the file ends before ${what}`, Math.max(1, this.line));
    return text;
  }

  takeWhile(test: (text: string) => boolean): NumberedLine[] {
    const taken: NumberedLine[] = [];
    for (let text = this.peek(); text !== undefined && test(text); text = this.peek()) {
      this.next();
      taken.push({ text, line: this.line });
    }
    return taken;
  }
}

export interface NumberedLine {
  readonly text: string;
  readonly line: number;
}

export function isBlank(text: string): boolean {
  return text.trim() === '';
}

export const NOT_UNICODE =
  'It is not UTF-8, and was read as Western European text; if letters look wrong, save it as UTF-8.';
