import type { FileKind } from './file-names.ts';
import type { ReadOptions } from './read-options.ts';
import type { Parsed } from './records.ts';
import type { Text } from './text.ts';

export interface TextFormat {
  /** What its files are called, if they have an ending of their own. */
  readonly kind?: FileKind;
  /** From the first lines, by what only this format has. */
  readonly looksLike: (head: readonly string[]) => boolean;
  readonly read: (text: Text, options: ReadOptions) => Parsed;
  /** Its frames are the steps of one run of a simulation code. */
  readonly isRun?: true;
}
