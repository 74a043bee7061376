import { walkInputs } from './containers/walk-inputs.ts';
import { fileFailure, isFailure, readFile, readStructures } from './read-structures.ts';
import type { FileFailure, StructureRecord } from './records.ts';

/** The structures in files, folders and archives, without a workspace. Other files in a folder are passed over. */
export async function* readFiles(
  paths: readonly string[],
): AsyncGenerator<(StructureRecord & { file: string }) | FileFailure> {
  for await (const input of walkInputs(paths.map((path) => ({ path, name: path })))) {
    if (input.kind === 'unreadable') yield fileFailure(input.name, input.error);
    if (input.kind !== 'file') continue;
    const { name, bytes, isAskedFor } = input;
    const content = isAskedFor ? undefined : readFile(name, bytes, false);
    const results =
      content === undefined
        ? readStructures(name, bytes)
        : content.kind === 'structures'
          ? content.records
          : [];
    for (const result of results) yield isFailure(result) ? result : { ...result, file: name };
  }
}
