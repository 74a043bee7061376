// An export, and where it goes: to the disk, or into one file for a download.
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Zip, ZipDeflate } from 'fflate';
import { describeError, errorCode, UserError } from '../base/errors.ts';
import type { DftOptions } from '../formats/write/dft/dft-input.ts';
import {
  createWriter,
  type ExportColumn,
  type ExportFormat,
  type ExportRecord,
  type Piece,
  SINGLE_FILE_ENDINGS,
} from '../formats/write/export-formats.ts';
import { word } from '../formats/write/text-formats.ts';
import { writeFileAtomically } from '../system/atomic-write.ts';
import { renamePatiently } from '../system/rename.ts';

export interface Export {
  readonly format: ExportFormat;
  /** For its file, if it is to be one. */
  readonly name: string;
  /** Throws at its end if nothing could be written. */
  readonly pieces: AsyncGenerator<Piece>;
  /** These fill as the pieces are taken. */
  readonly outcome: { exported: number; readonly skipped: { id: string; reason: string }[] };
}

export function exportOf(
  format: ExportFormat,
  name: string,
  columns: readonly ExportColumn[],
  records: Iterable<ExportRecord>,
  dft?: DftOptions,
): Export {
  const writer = createWriter(format, name, columns, dft);
  const outcome: Export['outcome'] = { exported: 0, skipped: [] };
  async function* pieces(): AsyncGenerator<Piece> {
    for (const record of records) {
      if ((outcome.exported + outcome.skipped.length) % 200 === 199) await nextTurn();
      try {
        yield* writer.add(record);
        outcome.exported++;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        outcome.skipped.push({ id: record.id, reason: error.message });
      }
    }
    const rest = writer.finish?.() ?? [];
    if (outcome.exported === 0)
      throw new UserError(`Cannot write ${outcome.skipped[0].id}: ${outcome.skipped[0].reason}.`);
    yield* rest;
  }
  return { format, name, pieces: pieces(), outcome };
}

/** Several files or a folder become a zip, which also lists what was left out. */
export async function bundle(
  { name, pieces, outcome }: Export,
  alwaysZip = false,
): Promise<{ name: string; bytes: Buffer }> {
  const files = new Map<string, Uint8Array[]>();
  for await (const piece of pieces) {
    const parts = files.get(piece.name) ?? [];
    parts.push(Buffer.from(piece.content));
    files.set(piece.name, parts);
  }
  if (outcome.skipped.length > 0)
    files.set(
      'LEFT-OUT.txt',
      outcome.skipped.map(({ id, reason }) => Buffer.from(`${id}: ${reason}.\n`)),
    );
  const [[onlyName, onlyParts]] = files;
  if (files.size === 1 && !onlyName.includes('/') && !alwaysZip)
    return { name: onlyName, bytes: Buffer.concat(onlyParts) };
  const packed: Uint8Array[] = [];
  const zip = new Zip((_, chunk) => packed.push(chunk));
  for (const [member, parts] of files) {
    const stream = new ZipDeflate(member, { level: 1 });
    zip.add(stream);
    stream.push(Buffer.concat(parts), true);
  }
  zip.end();
  return { name: `${word(name)}.zip`, bytes: Buffer.concat(packed) };
}

/** `out` is a zip, a single file, or a folder. All is written beside it first, so a failure leaves nothing half done. */
export async function saveExport(job: Export, out: string): Promise<void> {
  let draft: string | undefined;
  try {
    if (/\.zip$/i.test(out)) {
      writeFileAtomically(out, (await bundle(job, true)).bytes);
      return;
    }
    mkdirSync(dirname(resolve(out)), { recursive: true });
    draft = mkdtempSync(join(dirname(resolve(out)), '.export-'));
    const written = new Set<string>();
    for await (const { name, content } of job.pieces) {
      if (!written.has(name)) mkdirSync(dirname(join(draft, name)), { recursive: true });
      appendFileSync(join(draft, name), content);
      written.add(name);
    }
    const names = [...written];
    const isFolder = statSync(out, { throwIfNoEntry: false })?.isDirectory() === true || /[\\/]$/.test(out);
    const namesFile =
      job.format in SINGLE_FILE_ENDINGS ||
      /\.(?:cif|vasp|json|coord|in|pwi|lmp|data)$|(?:POSCAR|CONTCAR|coord)$/.test(out);
    if (!isFolder && namesFile && names.length === 1) {
      renamePatiently(join(draft, names[0]), out);
      return;
    }
    // File by file, so that the outputs in the folder of an earlier run stay.
    for (const name of names) {
      mkdirSync(dirname(join(out, name)), { recursive: true });
      renamePatiently(join(draft, name), join(out, name));
    }
  } catch (error) {
    throw errorCode(error) === undefined
      ? error
      : new UserError(`Cannot write ${out}: ${describeError(error)}.`);
  } finally {
    if (draft !== undefined) rmSync(draft, { recursive: true, force: true });
  }
}
