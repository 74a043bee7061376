import { walkInputs } from '../formats/containers/walk-inputs.ts';
import { kindOfName } from '../formats/file-names.ts';
import { fileFailure, isFailure, readStructures } from '../formats/read-structures.ts';
import type { FileFailure, StructureRecord } from '../formats/records.ts';

/** The structures in files, folders and archives, without a workspace. Tables of labels among them are passed over. */
export async function* readFiles(
  paths: readonly string[],
): AsyncGenerator<(StructureRecord & { file: string }) | FileFailure> {
  for await (const input of walkInputs(paths.map((path) => ({ path, name: path })))) {
    if (input.kind === 'unreadable') yield fileFailure(input.name, input.error);
    if (input.kind !== 'file' || (kindOfName(input.name) === 'table' && !paths.includes(input.name)))
      continue;
    for (const result of readStructures(input.name, input.bytes))
      yield isFailure(result) ? result : { ...result, file: input.name };
  }
}
