import { describeError, FileError, UserError } from '../base/errors.ts';
import { structureWarnings } from '../chem/structure-checks.ts';
import { looksLikeSqlite, readAseDatabase } from './data/ase-database.ts';
import { decodeData, looksLikeMessagePack } from './data/decode.ts';
import { findStructures } from './data/find-structures.ts';
import { idOfFile, kindOfName } from './file-names.ts';
import { refusePythonFiles, textReaderFor } from './recognise.ts';
import type { FileFailure, Parsed, ParsedStructure, ShareListener, StructureRecord } from './records.ts';
import { rowsOfData } from './table/data-rows.ts';
import { readDelimited, type Rows } from './table/delimited.ts';
import { type LabelTable, readLabelTable } from './table/read-label-table.ts';
import { looksLikeData } from './table/read-rows.ts';
import { readSmilesList, readSmilesTable } from './table/smiles-table.ts';
import { readStructureTable } from './table/structure-table.ts';
import { detectEncoding, readLines, textOf } from './text.ts';
import type { ReadOptions } from './read-options.ts';

/** What a file turned out to be. Structures are read as they are asked for, each failure in its structure's place. */
export type FileContent =
  | { readonly kind: 'structures'; readonly records: Iterable<StructureRecord | FileFailure> }
  | { readonly kind: 'labels'; readonly table: LabelTable }
  | { readonly kind: 'unknown' };

export const UNKNOWN_FORMAT = 'this is in no format that Latticework reads';

export function fileFailure(file: string, error: unknown): FileFailure {
  return { file, reason: describeError(error), line: error instanceof FileError ? error.line : undefined };
}

export function isFailure(result: object): result is FileFailure {
  return 'reason' in result;
}

export function recordOf(
  id: string,
  { structure, labels, units, siteLabels, warnings }: ParsedStructure,
): StructureRecord {
  return {
    id,
    structure,
    labels,
    units,
    siteLabels,
    warnings: [...warnings, ...(structure.lacksGeometry ? [] : structureWarnings(structure))],
  };
}

function* caught(parsed: Parsed): Generator<ParsedStructure | UserError> {
  try {
    let found = false;
    for (const one of parsed) {
      found = true;
      yield one;
    }
    if (!found) throw new FileError('the file lists no atoms');
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    yield error;
  }
}

/** One without an id of its own takes the file's, followed by "#1", "#2"… if the file holds several. */
function* named(file: string, fileId: string, all: Parsed): Generator<StructureRecord | FileFailure> {
  const finish = (parsed: ParsedStructure | UserError, number?: number): StructureRecord | FileFailure => {
    if (parsed instanceof UserError) return fileFailure(file, parsed);
    try {
      return recordOf(
        parsed.ownId ?? (number === undefined ? fileId : (parsed.title ?? `${fileId}#${String(number)}`)),
        parsed,
      );
    } catch (error) {
      return fileFailure(file, error);
    }
  };
  let held: ParsedStructure | UserError | undefined;
  let count = 0;
  for (const parsed of caught(all)) {
    if (held !== undefined) yield finish(held, count);
    held = parsed;
    count++;
  }
  if (held !== undefined) yield finish(held, count > 1 ? count : undefined);
}

function readCell(text: string): Parsed | undefined {
  const bytes = Buffer.from(text);
  if (looksLikeData(bytes)) return findStructures(decodeData(bytes));
  // pandas writes a pymatgen dictionary as Python would print it.
  if (text.startsWith("{'"))
    return readCell(
      text.replaceAll("'", '"').replace(/\b(?:True|False|None)\b|[()]/g, (word) => PYTHON_WORDS[word]),
    );
  return textReaderFor('', bytes)?.(textOf(bytes), {});
}

const PYTHON_WORDS: Record<string, string> = {
  True: 'true',
  False: 'false',
  None: 'null',
  '(': '[',
  ')': ']',
};

function parse(
  name: string,
  bytes: Uint8Array,
  isAskedFor: boolean,
  onShare: ShareListener | undefined,
  options: ReadOptions,
): Parsed | LabelTable | undefined {
  const kind = kindOfName(name);
  const isExpected = isAskedFor || (kind !== undefined && kind !== 'other');
  const fromRows = (rows: Rows): Parsed | LabelTable =>
    readStructureTable(rows, readCell, onShare) ??
    readSmilesTable(rows, onShare, rows.delimiter !== '' && detectEncoding(bytes) === 'windows-1252') ??
    readLabelTable(bytes, rows);
  if (bytes.length === 0 && isExpected) throw new FileError('the file is empty');
  refusePythonFiles(name, bytes);
  if (looksLikeSqlite(bytes)) return readAseDatabase(bytes, onShare);
  // One byte is little evidence of MessagePack, so a name that says otherwise wins.
  const isData = looksLikeData(bytes) && (kind === undefined || !looksLikeMessagePack(bytes));
  if (kind === 'json' || (isExpected && isData)) {
    const data = decodeData(bytes);
    return findStructures(data) ?? fromRows(rowsOfData(data));
  }
  if (kind === 'smiles') return readSmilesList(readLines(bytes), onShare);
  if (kind === 'table') return fromRows(readDelimited(bytes));
  const read = textReaderFor(name, bytes);
  if (read !== undefined)
    return { [Symbol.iterator]: () => read(textOf(bytes, onShare), options)[Symbol.iterator]() };
  if (!isAskedFor) return undefined;
  // Throws the reason for a file that is not text at all.
  detectEncoding(bytes);
  return /\.(?:txt|dat|tab)(?:\.gz)?$/i.test(name) ? fromRows(readDelimited(bytes)) : undefined;
}

/** `isAskedFor` is false for a file that was merely found in a folder. */
export function readFile(
  name: string,
  bytes: Uint8Array,
  isAskedFor = true,
  onShare?: ShareListener,
  options: ReadOptions = {},
): FileContent {
  try {
    const parsed = parse(name, bytes, isAskedFor, onShare, options);
    if (parsed === undefined) return { kind: 'unknown' };
    return 'rows' in parsed
      ? { kind: 'labels', table: parsed }
      : { kind: 'structures', records: named(name, idOfFile(name, isAskedFor), parsed) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { kind: 'structures', records: [fileFailure(name, error)] };
  }
}

/** For a file that should hold structures. */
export function readStructures(
  name: string,
  bytes: Uint8Array,
  options?: ReadOptions,
): Iterable<StructureRecord | FileFailure> {
  const content = readFile(name, bytes, true, undefined, options);
  if (content.kind === 'structures') return content.records;
  return [
    {
      file: name,
      reason: content.kind === 'labels' ? 'this is a table of labels, with no structures' : UNKNOWN_FORMAT,
    },
  ];
}
