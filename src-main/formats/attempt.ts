import { FileError, UserError } from '../base/errors.ts';

/** Turns bad input into a value, so that one bad frame or block does not end its file. `line` is where it begins. */
export function attempt<T>(line: number, read: () => T): T | FileError {
  try {
    return read();
  } catch (error) {
    if (error instanceof FileError && error.line !== undefined) return error;
    if (error instanceof UserError) return new FileError(error.message, line);
    throw error;
  }
}
