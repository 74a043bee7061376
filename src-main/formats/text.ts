import { isUtf8 } from 'node:buffer';
import { FileError } from '../base/errors.ts';
import { checkDocumentSize, MAX_LINE_LENGTH } from './limits.ts';
import type { ShareListener } from './records.ts';

const CHUNK_BYTES = 1 << 18;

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

/**
 * The lines of a text file in any usual encoding and with any line ends. Decodes piece by piece, because a large
 * file does not fit in one JavaScript string.
 */
export function* readLines(bytes: Uint8Array, onShare?: ShareListener): Generator<string, void, undefined> {
  const decoder = new TextDecoder(detectEncoding(bytes));
  let unfinished = '';
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const isLast = start + CHUNK_BYTES >= bytes.length;
    const decoded = decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: !isLast });
    // Joined files have byte-order marks in the middle, and DOS ends a file with Ctrl-Z.
    const text = unfinished + decoded.replaceAll('\ufeff', '').replaceAll('\x1a', '');
    // A carriage return at the end of a piece waits for the line feed that may follow.
    const lines = text.split(isLast ? /\r*\n|\r/ : /\r*\n|\r(?!\r*$)/);
    unfinished = lines.pop() ?? '';
    if (unfinished.length > MAX_LINE_LENGTH)
      throw new FileError('a line is longer than 16 million characters');
    yield* lines;
    onShare?.(Math.min(1, (start + CHUNK_BYTES) / bytes.length));
  }
  if (unfinished !== '') yield unfinished;
}

/** A text file as its lines. */
export interface Text extends Iterable<string> {
  /** Or as pieces of any length, with their line ends, for a parser that does not go by lines. */
  pieces(): Iterable<string>;
}

export function textOf(bytes: Uint8Array, onShare?: ShareListener): Text {
  return {
    [Symbol.iterator]: () => readLines(bytes, onShare),
    *pieces() {
      const decoder = new TextDecoder(detectEncoding(bytes));
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
        yield decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true });
    },
  };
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
