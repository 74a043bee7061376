import { asSentence } from './text.ts';

/** A failure that the user can mend. Its message is one plain sentence, shown as it is. */
export class UserError extends Error {}

/** A fault in a file, with its 1-based line where one is to blame. */
export class FileError extends UserError {
  readonly line: number | undefined;

  constructor(reason: string, line?: number) {
    super(line === undefined ? reason : `line ${String(line)}: ${reason}`);
    this.line = line;
  }
}

export class NotFoundError extends UserError {}

/** For a failure whose message is a clause, where no file's name will stand before it. */
export function rethrowAsSentence(error: unknown): never {
  throw error instanceof UserError && !error.message.endsWith('.')
    ? new UserError(asSentence(error.message))
    : error;
}

const SYSTEM_CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file of that name is in the way',
  EISDIR: 'that is a folder, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your quota on the disk is used up',
  EFBIG: 'the disk allows no larger file',
  SQLITE_FULL: 'the disk is full',
  SQLITE_IOERR_WRITE: 'the disk cannot be written to, and may be full',
  SQLITE_IOERR_SHMSIZE: 'the disk cannot be written to, and may be full',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** The cause of anything thrown, in words for the user. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = SYSTEM_CAUSES[errorCode(error) ?? ''];
  if (cause === undefined) return error.message;
  return 'path' in error && typeof error.path === 'string' ? `${cause} (${error.path})` : cause;
}

/** The same, for a sentence that names the `path` already. */
export function describeErrorAt(path: string, error: unknown): string {
  return describeError(error).replace(` (${path})`, '');
}

/** Control characters would move a terminal's cursor or change its colours. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Quotes text from a file for a message, cut short so that a damaged file cannot flood it. */
export function quote(text: string): string {
  return `"${printable(text.slice(0, 60))}${text.length > 60 ? '…' : ''}"`;
}
