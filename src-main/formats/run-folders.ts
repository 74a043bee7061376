// A run leaves many files in its folder, several of which hold its atoms. This finds the one to read.
import { compositionOf } from '../chem/composition.ts';
import type { Structure } from '../chem/structure.ts';
import { type ByteSource, bytesInMemory } from './byte-source.ts';
import { computedValuesOf } from './calculation-labels.ts';
import type { FileInput, Input } from './containers/walk-inputs.ts';
import { DEEPMD_PART, fileNameOf, stemOf } from './file-names.ts';
import { isFailure, readFile, type ReadableFile } from './read-structures.ts';
import type { ReadOptions } from './read-options.ts';
import { roleOf } from './recognise.ts';
import type { StructureRecord } from './records.ts';
import { isSameGeometry } from './trajectory.ts';

export type GatheredInput =
  | Exclude<Input, FileInput>
  | (FileInput & ReadableFile)
  /** It belongs to a run that is read from another file. */
  | { readonly kind: 'companion'; readonly name: string };

/** Files of a run that hold no structure, or hold one only as the frame of a grid. */
const SIDE_FILE =
  /^(?:INCAR|KPOINTS|POTCAR|OSZICAR|IBZKPT|DOSCAR|EIGENVAL|PROCAR|PCDAT|REPORT|WAVECAR|CHG|CHGCAR|LOCPOT|ELFCAR|PARCHG|AECCAR\d|control\.in|custodian\.json|transformations\.json|FW\.json)(?:[._-]|$)|\.(?:param|bands|bib|check|cst_esp|usp|upf|wfn|ener)$|-(?:frc|vel)-\d+\.xyz$/i;

/** Where a code reads its structure from, or writes it to, whatever the output is called. */
const FIXED_INPUT =
  /^(?:(?:POS|CONT|XDAT)CAR(?:\.(?:orig|relax\d*|static|\d+))*|geometry\.in(?:\.next_step)?)$/;

/** Files out of an archive wait in memory until their folder ends, or until there are this many bytes of them. */
const MOST_HELD_BYTES = 2 ** 28;

/** eV. */
const SAME_ENERGY = 1e-3;

interface Held {
  readonly input: FileInput;
  readonly role: 'output' | 'input' | 'side' | 'deepmd';
}

function pathOf({ name }: { name: string }): string {
  return name.replaceAll('\\', '/');
}

function holdingRole(input: FileInput): Held['role'] | undefined {
  const name = fileNameOf(input.name);
  if (DEEPMD_PART.test(pathOf(input))) return 'deepmd';
  if (SIDE_FILE.test(name)) return 'side';
  return FIXED_INPUT.test(name) ? 'input' : roleOf(input.name, input.bytes);
}

function folderOf(input: { name: string }): string {
  const path = pathOf(input);
  return path.slice(0, path.length - (DEEPMD_PART.exec(path)?.[1] ?? /[^/]*$/.exec(path)?.[0] ?? '').length);
}

/** The folder's path from the one that the user named, or that one's own name. */
function folderId(input: FileInput): string {
  const folder = folderOf(input).slice(0, -1);
  const inside = folder.slice((input.root ?? folder).length).replace(/^\//, '');
  return (inside || fileNameOf(folder)).normalize();
}

function firstFrames(input: FileInput, options: ReadOptions): StructureRecord[] {
  const content = readFile(input, options);
  if (content.kind !== 'structures') return [];
  return Iterator.from(content.records)
    .take(2)
    .flatMap((result) => (isFailure(result) ? [] : [result]))
    .toArray();
}

function isSameFrame(a: StructureRecord, b: StructureRecord): boolean {
  const [own, other] = [a, b].map(computedValuesOf).map(({ freeEnergy, energy }) => freeEnergy ?? energy);
  const differs = own !== undefined && other !== undefined && Math.abs(own - other) > SAME_ENERGY;
  return !differs && isSameGeometry(a.structure, b.structure);
}

interface Run {
  readonly input: FileInput;
  readonly frames: readonly StructureRecord[];
  /** The same run in another format. */
  twin?: FileInput;
}

function isXml({ bytes }: FileInput): boolean {
  return bytes.subarray(0, 512).includes('<modeling');
}

/** A vasprun.xml has more digits than its OUTCAR, but lags behind it when VASP is killed. */
function preference(input: FileInput): number {
  if (!isXml(input)) return 1;
  const source = sourceOf(input);
  const end = source && Buffer.from(source.slice(Math.max(0, source.size - 256), 256));
  return end?.includes('</modeling>') === false ? 0 : 2;
}

function sourceOf({ bytes, streamed }: FileInput): ByteSource | undefined {
  return streamed === undefined ? bytesInMemory(bytes) : streamed.source;
}

/** Runs of one format may start alike and part later, so only files of two formats are taken for one run. */
function formatMark(input: FileInput): string {
  return isXml(input) ? 'xml' : (/\.(?:geom|md)$/i.exec(fileNameOf(input.name))?.[0] ?? '');
}

function distinctRuns(outputs: readonly FileInput[], options: ReadOptions): Run[] {
  const runs: Run[] = [];
  for (const input of outputs.toSorted((a, b) => preference(b) - preference(a))) {
    const frames = firstFrames(input, options);
    const same = runs.find(
      (run) =>
        run.twin === undefined &&
        formatMark(run.input) !== formatMark(input) &&
        run.frames.length > 0 &&
        // A vasprun.xml that was cut before its first frame says nothing against its OUTCAR.
        (frames.length > 0 || isXml(input)) &&
        frames.slice(0, run.frames.length).every((frame, at) => isSameFrame(frame, run.frames[at])),
    );
    if (same === undefined) runs.push({ input, frames });
    else same.twin = input;
  }
  return runs.sort((a, b) => outputs.indexOf(a.input) - outputs.indexOf(b.input));
}

function isInputOf(input: FileInput, runs: readonly Run[], options: ReadOptions): boolean {
  const read = runs.filter(({ frames }) => frames.length > 0);
  if (read.length === 0) return false;
  const isFixed = FIXED_INPUT.test(fileNameOf(input.name));
  const structure = firstFrames(input, options).at(0)?.structure;
  const elements = (of: Structure): string => JSON.stringify([...compositionOf(of)].sort());
  return read.some((run) => {
    // CASTEP ends a relaxation with NAME-out.cell, and CP2K with NAME-1.restart.
    const isNamedAlike =
      isFixed || ['', '-out', '-1'].some((end) => stemOf(input.name) === stemOf(run.input.name) + end);
    // A CONTCAR is empty until the first step ends.
    if (structure === undefined) return isNamedAlike;
    const [{ structure: start }] = run.frames;
    return isNamedAlike ? elements(structure) === elements(start) : isSameGeometry(structure, start);
  });
}

/** Most runs' files are all named alike, so the folder tells them apart. Undefined leaves the file's name. */
function runId(input: FileInput, isAlone: boolean, amongFolders: boolean): string | undefined {
  const isInside = folderOf(input).length > (input.root?.length ?? Infinity) + 1;
  const hasFixedName = /^(?:OUTCAR|vasprun\.xml)$/.test(fileNameOf(input.name));
  if (isAlone && (isInside || (hasFixedName && (amongFolders || !input.isAskedFor))))
    return folderId(input) || undefined;
  return isInside ? `${folderId(input)}/${stemOf(input.name)}` : undefined;
}

function* settle(
  held: readonly Held[],
  options: ReadOptions,
  amongFolders: boolean,
): Generator<GatheredInput> {
  const withRole = (wanted: Held['role']): FileInput[] =>
    held.flatMap(({ input, role }) => (role === wanted ? [input] : []));
  const parts = withRole('deepmd');
  const types = parts.find(({ name }) => fileNameOf(name) === 'type.raw');
  if (types === undefined) yield* parts;
  else {
    const folder = folderOf(types);
    const system = new Map(
      parts.map((part) => [pathOf(part).slice(folder.length), sourceOf(part) ?? bytesInMemory(part.bytes)]),
    );
    yield { ...types, name: folder.slice(0, -1) || types.name, id: folderId(types) || undefined, system };
  }
  const runs = distinctRuns(withRole('output'), options);
  for (const { input, twin } of runs) {
    yield { ...input, id: runId(input, runs.length === 1, amongFolders), twin };
    if (twin !== undefined) yield { kind: 'companion', name: twin.name };
  }
  for (const input of withRole('input'))
    yield isInputOf(input, runs, options) ? { kind: 'companion', name: input.name } : input;
  for (const input of withRole('side'))
    yield runs.length > 0 ? { kind: 'companion', name: input.name } : input;
}

/**
 * The same inputs, with each run once and each DeePMD folder as one. Those come when their folder ends.
 * Files that the user named one by one are left as they are, unless `evenAskedFor`.
 */
export async function* gatherRuns(
  inputs: AsyncIterable<Input>,
  options: ReadOptions,
  evenAskedFor: boolean,
): AsyncGenerator<GatheredInput> {
  const open = new Map<string, Held[]>();
  let heldBytes = 0;
  function* closeUnless(staysOpen: (folder: string, first: FileInput) => boolean): Generator<GatheredInput> {
    const amongFolders = open.size > 1;
    for (const [folder, held] of open) {
      if (staysOpen(folder, held[0].input)) continue;
      open.delete(folder);
      for (const { input } of held) heldBytes -= input.bytes.length;
      yield* settle(held, options, amongFolders);
    }
  }
  for await (const input of inputs) {
    // Files that are named one by one may come in any order.
    if (open.size > 0)
      yield* closeUnless(
        (folder, { isAskedFor }) =>
          heldBytes < MOST_HELD_BYTES && (isAskedFor || pathOf(input).startsWith(folder)),
      );
    const role =
      input.kind === 'file' && (evenAskedFor || !input.isAskedFor) ? holdingRole(input) : undefined;
    if (input.kind !== 'file' || role === undefined) {
      yield input;
      continue;
    }
    const held = open.get(folderOf(input)) ?? [];
    open.set(folderOf(input), held);
    held.push({ input, role });
    heldBytes += input.bytes.length;
  }
  yield* closeUnless(() => false);
}
