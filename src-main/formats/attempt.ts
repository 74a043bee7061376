import { FileError, UserError } from '../base/errors.ts';
import { UnnamedTypesError } from './read-options.ts';

/** Turns bad input into a value, so that one bad frame or block does not end its file. `place` is its line, or its name. */
export function attempt<T>(place: number | string | undefined, read: () => T): T | FileError {
  try {
    return read();
  } catch (error) {
    // Unnamed types are the whole file's fault, and are asked about once.
    if (!(error instanceof UserError) || error instanceof UnnamedTypesError) throw error;
    if (typeof place === 'string') return new FileError(`${place}: ${error.message}`);
    return error instanceof FileError && error.line !== undefined
      ? error
      : new FileError(error.message, place);
  }
}
