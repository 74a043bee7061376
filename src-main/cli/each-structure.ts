import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { isFailure } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { readFiles } from '../formats/read-files.ts';
import type { Terminal } from './terminal.ts';
import type { ReadOptions } from '../formats/read-options.ts';

/** Results wait for those before them, so several structures are in hand for each worker. */
const AHEAD = 16;

/** Handles every structure that can be read, and only then fails for those that could not. */
export function forEachStructure(
  paths: readonly string[],
  terminal: Terminal,
  handle: (record: StructureRecord) => void | Promise<void>,
  options?: ReadOptions,
): Promise<void> {
  return forEachStructureAtOnce(
    paths,
    terminal,
    1,
    async (record) => {
      await handle(record);
      return () => undefined;
    },
    options,
  );
}

export async function onlyStructure(path: string, terminal: Terminal): Promise<StructureRecord> {
  const records: StructureRecord[] = [];
  await forEachStructure([path], terminal, (record) => void records.push(record));
  if (records.length > 1)
    throw new UserError(`${path} holds ${counted(records.length, 'structure')}, and this takes one.`);
  for (const warning of records[0].warnings) terminal.note(`${records[0].id}: ${warning}`);
  return records[0];
}

/** Like `forEachStructure`, for several `workers`. `work` returns a function that prints its result, and those run in the files' order. */
export async function forEachStructureAtOnce(
  paths: readonly string[],
  terminal: Terminal,
  workers: number,
  work: (record: StructureRecord) => Promise<() => void>,
  options?: ReadOptions,
): Promise<void> {
  const failures: string[] = [];
  const started: { name: string; printer: Promise<() => void> }[] = [];
  let handled = 0;
  const finishUntil = async (left: number): Promise<void> => {
    for (const { name, printer } of started.splice(0, started.length - left)) {
      try {
        (await printer)();
        handled++;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        failures.push(`${name}: ${error.message}`);
      }
    }
  };
  for await (const result of readFiles(paths, options)) {
    if (isFailure(result)) {
      failures.push(`${result.file}: ${result.reason}`);
      continue;
    }
    const printer = work(result);
    // Its failure is heard in its turn.
    printer.catch(() => undefined);
    started.push({ name: `${result.file}: ${result.id}`, printer });
    await finishUntil(workers === 1 ? 0 : AHEAD * workers);
    await terminal.drained();
  }
  await finishUntil(0);
  if (failures.length === 1) throw new UserError(`${failures[0]}.`);
  for (const failure of failures) terminal.note(failure);
  if (failures.length > 0)
    throw new UserError(`${counted(failures.length, 'structure')} failed, for the reasons above.`);
  if (handled === 0) throw new UserError(`There is no structure file in ${paths.join(', ')}.`);
}
