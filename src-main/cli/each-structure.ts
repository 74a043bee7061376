import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { isFailure } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { readFiles } from '../formats/read-files.ts';
import type { Terminal } from './terminal.ts';

/** Handles every structure that can be read, and only then fails for those that could not. */
export async function forEachStructure(
  paths: readonly string[],
  terminal: Terminal,
  handle: (record: StructureRecord) => void | Promise<void>,
): Promise<void> {
  const failures: string[] = [];
  let handled = 0;
  for await (const result of readFiles(paths)) {
    if (isFailure(result)) {
      failures.push(`${result.file}: ${result.reason}`);
      continue;
    }
    try {
      await handle(result);
      handled++;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failures.push(`${result.file}: ${result.id}: ${error.message}`);
    }
  }
  if (failures.length === 1) throw new UserError(`${failures[0]}.`);
  for (const failure of failures) terminal.note(failure);
  if (failures.length > 0)
    throw new UserError(`${counted(failures.length, 'structure')} failed, for the reasons above.`);
  if (handled === 0) throw new UserError(`There is no structure file in ${paths.join(', ')}.`);
}
