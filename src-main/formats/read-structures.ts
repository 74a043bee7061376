import { describeError, FileError, UserError } from '../base/errors.ts';
import { structureWarnings } from '../chem/structure-checks.ts';
import { readCif } from './cif/read-cif.ts';
import { kindOfName, stemOf } from './file-names.ts';
import type { FileFailure, ParsedStructure, ShareListener, StructureRecord } from './records.ts';
import { readLines } from './text.ts';
import { COUNT_LINE, readXyz } from './xyz/read-xyz.ts';

export function fileFailure(file: string, error: unknown): FileFailure {
  return { file, reason: describeError(error), line: error instanceof FileError ? error.line : undefined };
}

export function isFailure(result: object): result is FileFailure {
  return 'reason' in result;
}

function kindOfContent(bytes: Uint8Array): 'cif' | 'xyz' {
  const head = readLines(bytes)
    .filter((line) => line.trim() !== '')
    .take(200)
    .toArray();
  if (COUNT_LINE.test(head.at(0) ?? '')) return 'xyz';
  if (head.some((line) => /^\s*(?:data_|loop_|_cell[_.])/i.test(line))) return 'cif';
  throw new FileError('this is neither a CIF nor an XYZ file');
}

function* parse(
  file: string,
  bytes: Uint8Array,
  onShare?: ShareListener,
): Generator<ParsedStructure | UserError> {
  try {
    if (bytes.length === 0) throw new FileError('the file is empty');
    const named = kindOfName(file);
    const kind = named === 'cif' || named === 'xyz' ? named : kindOfContent(bytes);
    yield* (kind === 'cif' ? readCif : readXyz)(readLines(bytes, onShare));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    yield error;
  }
}

/**
 * The structures of one file, with a failure in the place of each that cannot be read. One without an id of its
 * own takes the file's name, followed by "#1", "#2"… if the file holds several.
 */
export function* readStructures(
  file: string,
  bytes: Uint8Array,
  onShare?: ShareListener,
): Generator<StructureRecord | FileFailure> {
  const finish = (parsed: ParsedStructure | UserError, suffix: string): StructureRecord | FileFailure => {
    if (parsed instanceof UserError) return fileFailure(file, parsed);
    const { ownId, structure, labels, warnings } = parsed;
    try {
      const id = ownId ?? stemOf(file) + suffix;
      return { id, structure, labels, warnings: [...warnings, ...structureWarnings(structure)] };
    } catch (error) {
      return fileFailure(file, error);
    }
  };
  let held: ParsedStructure | UserError | undefined;
  let count = 0;
  for (const parsed of parse(file, bytes, onShare)) {
    if (held !== undefined) yield finish(held, `#${String(count)}`);
    held = parsed;
    count++;
  }
  if (held !== undefined) yield finish(held, count > 1 ? `#${String(count)}` : '');
}
