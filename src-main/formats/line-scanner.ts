import { FileError } from '../base/errors.ts';
import { MAX_LINE_LENGTH } from './limits.ts';
import type { Text } from './text.ts';

/**
 * For long outputs that may stop at any byte. It gives only lines that have their line end, and it can pass over
 * lines without making a string of each.
 */
export class LineScanner {
  /** What follows the last line end, once all lines are taken. */
  unfinished = '';
  private readonly pieces: Iterator<string, unknown>;
  /** Whole lines, with a line end before the first. */
  private lines = '\n';
  /** The line end before the next line. */
  private at = 0;

  constructor(text: Text) {
    this.pieces = text.pieces()[Symbol.iterator]();
  }

  next(): string | undefined {
    if (!this.fill()) return undefined;
    const start = this.at + 1;
    this.at = this.lines.indexOf('\n', start);
    return this.lines.slice(start, this.at);
  }

  /** Of the line that was taken last. */
  putBack(): void {
    this.at = this.lines.lastIndexOf('\n', this.at - 1);
  }

  /** The next line that `pattern` matches. The pattern is global, and begins with the line end before the line. */
  find(pattern: RegExp): string | undefined {
    while (this.fill()) {
      pattern.lastIndex = this.at;
      const match = pattern.exec(this.lines);
      this.at = match?.index ?? this.lines.length - 1;
      if (match !== null) return this.next();
    }
    return undefined;
  }

  private fill(): boolean {
    while (this.at === this.lines.length - 1) {
      const piece = this.pieces.next();
      if (piece.done === true && !this.unfinished.endsWith('\r')) return false;
      let text = `\n${this.unfinished}${piece.done === true ? '\n' : piece.value}`;
      // A carriage return at the end of a piece waits for the line feed that may follow.
      if (text.includes('\r')) text = text.replace(/\r{1,2}\n|\r(?!\r?$)/g, '\n');
      const end = text.lastIndexOf('\n') + 1;
      [this.lines, this.unfinished, this.at] = [text.slice(0, end), text.slice(end), 0];
      if (this.unfinished.length > MAX_LINE_LENGTH)
        throw new FileError('a line is longer than 16 million characters');
    }
    return true;
  }
}

/** Whether a file's last number, which no line end follows, has as many decimals as the others of its column. */
export function isWrittenInFull(last: string, others: readonly string[]): boolean {
  const tail = (field: string): number => field.replace(/^[^.]*/, '').length;
  return others.every((other) => tail(other) <= tail(last));
}

/** V8 keeps a whole piece of the file alive for as long as any slice of it lives. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}
