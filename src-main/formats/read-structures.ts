import { describeError, FileError, UserError } from '../base/errors.ts';
import { structureWarnings } from '../chem/structure-checks.ts';
import { looksLikeAseTrajectory, readAseTrajectory } from './ase/read-trajectory.ts';
import { looksLikeSqlite, readAseDatabase } from './data/ase-database.ts';
import { decodeData, looksLikeMessagePack } from './data/decode.ts';
import { findStructures } from './data/find-structures.ts';
import { readDeepmd } from './deepmd/read-deepmd.ts';
import { type FileKind, idOfFile, kindOfName } from './file-names.ts';
import { refusePythonFiles, textFormatOf } from './recognise.ts';
import type { FileFailure, Parsed, ParsedStructure, ShareListener, StructureRecord } from './records.ts';
import { rowsOfData } from './table/data-rows.ts';
import { readDelimited, type Rows } from './table/delimited.ts';
import { type LabelTable, readLabelTable } from './table/read-label-table.ts';
import { looksLikeData } from './table/read-rows.ts';
import { readSmilesList, readSmilesTable } from './table/smiles-table.ts';
import { readStructureTable } from './table/structure-table.ts';
import { detectEncoding, readLines, textOf } from './text.ts';
import { type ReadOptions, UnnamedTypesError } from './read-options.ts';
import { type ByteSource, bytesInMemory, type StreamedFile } from './byte-source.ts';
import { isSameGeometry } from './trajectory.ts';

export interface ReadableFile {
  readonly name: string;
  /** Only its start, if it is `streamed`. */
  readonly bytes: Uint8Array;
  readonly streamed?: StreamedFile;
  /** False for a file that was merely found in a folder. */
  readonly isAskedFor: boolean;
  /** In the place of the one that its name gives. */
  readonly id?: string;
  /** If it stands for a DeePMD folder: the files, by their paths inside it. */
  readonly system?: ReadonlyMap<string, ByteSource>;
  /** The same run in another format. */
  readonly twin?: ReadableFile;
}

/** A `run` is the steps of one calculation, and a `motion` follows atoms in time. `frames` may be either, or unrelated. */
export type Sequence = 'run' | 'motion' | 'frames';

/** What a file turned out to be. Structures are read as they are asked for, each failure in its structure's place. */
export type FileContent =
  | {
      readonly kind: 'structures';
      readonly records: Iterable<StructureRecord | FileFailure>;
      readonly sequence?: Sequence;
    }
  | { readonly kind: 'labels'; readonly table: LabelTable }
  | { readonly kind: 'unknown' };

export const UNKNOWN_FORMAT = 'this is in no format that Latticework reads';

export function fileFailure(file: string, error: unknown): FileFailure {
  const line = error instanceof FileError ? error.line : undefined;
  return {
    file,
    reason: describeError(error),
    line,
    ...(error instanceof UnnamedTypesError && { types: error.types }),
  };
}

export function isFailure(result: object): result is FileFailure {
  return 'reason' in result;
}

export function recordOf(
  id: string,
  { structure, labels, units, siteLabels, warnings }: ParsedStructure,
  checksAtoms = structure.lacksGeometry !== true,
): StructureRecord {
  return {
    id,
    structure,
    labels,
    units,
    siteLabels,
    warnings: checksAtoms ? [...warnings, ...structureWarnings(structure)] : warnings,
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
function* named(
  file: string,
  fileId: string,
  all: Parsed,
  isRun: boolean,
): Generator<StructureRecord | FileFailure> {
  const finish = (
    parsed: ParsedStructure | UserError,
    number: number | undefined,
    isLast: boolean,
  ): StructureRecord | FileFailure => {
    if (parsed instanceof UserError) return fileFailure(file, parsed);
    try {
      return recordOf(
        parsed.ownId ?? (number === undefined ? fileId : (parsed.title ?? `${fileId}#${String(number)}`)),
        parsed,
        // Finding neighbours in every step would take longer than reading it.
        isRun ? isLast : undefined,
      );
    } catch (error) {
      return fileFailure(file, error);
    }
  };
  let held: ParsedStructure | UserError | undefined;
  let count = 0;
  for (const parsed of caught(all)) {
    if (held !== undefined) yield finish(held, count, false);
    held = parsed;
    count++;
  }
  if (held !== undefined) yield finish(held, count > 1 ? count : undefined, true);
}

function readCell(text: string): Parsed | undefined {
  const bytes = Buffer.from(text);
  if (looksLikeData(bytes)) return findStructures(decodeData(bytes));
  // pandas writes a pymatgen dictionary as Python would print it.
  if (text.startsWith("{'"))
    return readCell(
      text.replaceAll("'", '"').replace(/\b(?:True|False|None)\b|[()]/g, (word) => PYTHON_WORDS[word]),
    );
  return textFormatOf('', bytes)?.read(textOf(bytes), {});
}

const PYTHON_WORDS: Record<string, string> = {
  True: 'true',
  False: 'false',
  None: 'null',
  '(': '[',
  ')': ']',
};

interface Reading {
  readonly parsed: Parsed;
  readonly sequence?: Sequence;
}

const SEQUENCES: Partial<Record<FileKind, Sequence>> = { vasp: 'motion', xsf: 'motion', xyz: 'frames' };

function parse(
  file: ReadableFile,
  options: ReadOptions,
  onShare?: ShareListener,
): Reading | LabelTable | undefined {
  const { name, bytes, streamed, isAskedFor } = file;
  const kind = kindOfName(name);
  const isExpected = isAskedFor || (kind !== undefined && kind !== 'other');
  const fromRows = (rows: Rows): Reading | LabelTable => {
    const parsed =
      readStructureTable(rows, readCell, onShare) ??
      readSmilesTable(rows, onShare, rows.delimiter !== '' && detectEncoding(bytes) === 'windows-1252');
    return parsed === undefined ? readLabelTable(bytes, rows) : { parsed };
  };
  const fromText = (): Reading | undefined => {
    const format = textFormatOf(name, bytes, isAskedFor);
    if (format === undefined) return undefined;
    const parsed = {
      [Symbol.iterator]: () => format.read(textOf(bytes, onShare, streamed), options)[Symbol.iterator](),
    };
    return { parsed, sequence: format.isRun === true ? 'run' : format.kind && SEQUENCES[format.kind] };
  };
  if (file.system !== undefined) return { parsed: readDeepmd(file.system, options), sequence: 'frames' };
  if (looksLikeAseTrajectory(bytes))
    return { parsed: readAseTrajectory(streamed?.source ?? bytesInMemory(bytes)), sequence: 'run' };
  if (bytes.length === 0 && isExpected) throw new FileError('the file is empty');
  refusePythonFiles(name, bytes);
  if (/-(?:frc|vel)-\d+\.xyz(?:\.gz)?$/.test(name))
    throw new FileError('CP2K writes forces or velocities, not positions, to a file of this name');
  if (streamed !== undefined) return fromText();
  if (looksLikeSqlite(bytes)) return { parsed: readAseDatabase(bytes, onShare) };
  // One byte is little evidence of MessagePack, so a name that says otherwise wins.
  const isData = looksLikeData(bytes) && (kind === undefined || !looksLikeMessagePack(bytes));
  if (kind === 'json' || (isExpected && isData)) {
    const data = decodeData(bytes);
    const parsed = findStructures(data);
    return parsed === undefined ? fromRows(rowsOfData(data)) : { parsed };
  }
  if (kind === 'smiles') return { parsed: readSmilesList(readLines(bytes), onShare) };
  if (kind === 'table') return fromRows(readDelimited(bytes));
  const text = fromText();
  if (text !== undefined || !isAskedFor) return text;
  // Throws the reason for a file that is not text at all.
  detectEncoding(bytes);
  return /\.(?:txt|dat|tab)(?:\.gz)?$/i.test(name) ? fromRows(readDelimited(bytes)) : undefined;
}

/** A vasprun.xml lacks the magnetic moments, which its OUTCAR has. */
function* withMomentsOf(twin: ReadableFile, parsed: Parsed, options: ReadOptions): Parsed {
  let last: ParsedStructure | FileError | undefined;
  for (const frame of parsed) {
    if (last !== undefined) yield last;
    last = frame;
  }
  if (last === undefined) return;
  if (last instanceof FileError || last.labels.get('spin_polarized') !== 'true') {
    yield last;
    return;
  }
  let other: StructureRecord | FileFailure | undefined;
  const content = readFile(twin, options);
  if (content.kind === 'structures') for (other of content.records);
  const isSameStep =
    other !== undefined && !isFailure(other) && isSameGeometry(other.structure, last.structure);
  const siteLabels = isSameStep ? (other as StructureRecord).siteLabels : undefined;
  yield { ...last, siteLabels: new Map([...(siteLabels ?? []), ...(last.siteLabels ?? [])]) };
}

export function readFile(
  file: ReadableFile,
  options: ReadOptions = {},
  onShare?: ShareListener,
): FileContent {
  const { name, twin } = file;
  try {
    const reading = parse(file, options, onShare);
    if (reading === undefined) return { kind: 'unknown' };
    if ('rows' in reading) return { kind: 'labels', table: reading };
    const { parsed, sequence } = reading;
    const id = file.id ?? idOfFile(name, file.isAskedFor);
    const records = named(name, id, twin ? withMomentsOf(twin, parsed, options) : parsed, sequence === 'run');
    return { kind: 'structures', records, sequence };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { kind: 'structures', records: [fileFailure(name, error)] };
  }
}

/** The structures of a file that should hold some. */
export function structuresIn(name: string, content: FileContent): Iterable<StructureRecord | FileFailure> {
  if (content.kind === 'structures') return content.records;
  const reason = content.kind === 'labels' ? 'this is a table of labels, with no structures' : UNKNOWN_FORMAT;
  return [{ file: name, reason }];
}

export function readStructures(
  name: string,
  bytes: Uint8Array,
  options?: ReadOptions,
): Iterable<StructureRecord | FileFailure> {
  return structuresIn(name, readFile({ name, bytes, isAskedFor: true }, options));
}
