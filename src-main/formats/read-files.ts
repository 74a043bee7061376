import { walkInputs } from './containers/walk-inputs.ts';
import type { ReadOptions } from './read-options.ts';
import { fileFailure, isFailure, readFile, structuresIn } from './read-structures.ts';
import { canStream } from './recognise.ts';
import type { FileFailure, StructureRecord } from './records.ts';
import { gatherRuns } from './run-folders.ts';

/** The structures in files, folders and archives, without a workspace. Other files in a folder are passed over. */
export async function* readFiles(
  paths: readonly string[],
  options: ReadOptions = {},
): AsyncGenerator<(StructureRecord & { file: string }) | FileFailure> {
  const inputs = walkInputs(
    paths.map((path) => ({ path, name: path })),
    canStream,
  );
  for await (const input of gatherRuns(inputs, options, false)) {
    if (input.kind === 'unreadable') yield fileFailure(input.name, input.error);
    if (input.kind !== 'file') continue;
    const content = readFile(input, options);
    if (!input.isAskedFor && content.kind !== 'structures') continue;
    for (const result of structuresIn(input.name, content))
      yield isFailure(result) ? result : { ...result, file: input.name };
  }
}
