// What is refused at once instead of filling the memory. docs/formats.md lists these for users.
import { FileError } from '../base/errors.ts';
import { counted } from '../base/text.ts';

/** A file is read whole, and Node reads no more than this at once. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;

/** JSON and tables become one string, which V8 ends at 512 MB. */
export const MAX_DOCUMENT_BYTES = 500 * 2 ** 20;

export const MAX_LINE_LENGTH = 16_000_000;
export const MAX_ATOMS = 5_000_000;
export const MAX_SHEET_CELLS = 20_000_000;
export const MAX_PHASE_COLUMNS = 5000;
export const MAX_ARCHIVE_NESTING = 4;
export const MAX_DATA_NESTING = 64;

/** Structure files pack about tenfold. Small archives are allowed more, since padding can be most of them. */
const [MAX_EXPANSION, ALWAYS_ALLOWED_BYTES] = [200, 2 ** 28];

export function tooLarge(): FileError {
  return new FileError('the file is larger than 2 GB; split it');
}

export function checkAtomCount(count: number, line?: number): void {
  if (count > MAX_ATOMS)
    throw new FileError(`the structure would have more than ${counted(MAX_ATOMS, 'atom')}`, line);
}

export function checkDocumentSize({ length }: Uint8Array): void {
  if (length > MAX_DOCUMENT_BYTES)
    throw new FileError('a table or JSON file may have at most 500 MB; split it');
}

export class ExpansionError extends FileError {
  constructor() {
    super(
      `it unpacks to more than ${String(MAX_EXPANSION)} times its size; if that is right, unpack it first`,
    );
  }
}

/** How many bytes all that is inside one file on disk may unpack to. */
export class ExpansionBudget {
  left: number;

  constructor(packedBytes: number) {
    this.left = Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * packedBytes);
  }

  spend(bytes: number): void {
    this.left -= bytes;
    if (this.left < 0) throw new ExpansionError();
  }
}
