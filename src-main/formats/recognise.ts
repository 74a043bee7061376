import { FileError } from '../base/errors.ts';
import { looksLikeAseTrajectory } from './ase/read-trajectory.ts';
import { readCif } from './cif/read-cif.ts';
import { HEAD_BYTES } from './containers/disk-file.ts';
import { DEEPMD_PART, type FileKind, kindOfName } from './file-names.ts';
import { looksLikePdb, readPdb } from './molecular/read-pdb.ts';
import { looksLikeSdf, readSdf } from './molecular/read-sdf.ts';
import { looksLikeAmsOutput, readAmsOutput } from './quantum/read-ams.ts';
import {
  looksLikeGaussianInput,
  looksLikeGaussianOutput,
  readGaussianInput,
  readGaussianOutput,
} from './quantum/read-gaussian.ts';
import {
  looksLikeQchemInput,
  looksLikeQchemOutput,
  readQchemInput,
  readQchemOutput,
} from './quantum/read-qchem.ts';
import { RUN_INPUTS, SIMULATION_FORMATS } from './simulation-formats.ts';
import type { TextFormat } from './text-format.ts';
import { fieldsOf, isBlank, readLines } from './text.ts';
import { looksLikeVasp, readVasp } from './vasp/read-vasp.ts';
import { COUNT_LINE, readXyz } from './xyz/read-xyz.ts';

function looksLikeXyz(head: readonly string[]): boolean {
  const first = head.findIndex((text) => !isBlank(text) && !text.startsWith('#'));
  return COUNT_LINE.test(head.at(first) ?? '') && fieldsOf(head.at(first + 2) ?? '').length >= 4;
}

/** Outputs come before inputs, which they quote. */
const TEXT_FORMATS: readonly TextFormat[] = [
  ...SIMULATION_FORMATS,
  { looksLike: looksLikeGaussianOutput, read: readGaussianOutput },
  { looksLike: looksLikeQchemOutput, read: readQchemOutput },
  { looksLike: looksLikeAmsOutput, read: readAmsOutput },
  {
    kind: 'cif',
    looksLike: (head) => head.some((text) => /^\s*(?:data_\S*\s*$|loop_\s*$|_cell[_.])/i.test(text)),
    read: readCif,
  },
  { kind: 'sdf', looksLike: looksLikeSdf, read: readSdf },
  { kind: 'vasp', looksLike: looksLikeVasp, read: readVasp },
  { kind: 'xyz', looksLike: looksLikeXyz, read: readXyz },
  { kind: 'pdb', looksLike: looksLikePdb, read: readPdb },
  { kind: 'qchem-input', looksLike: looksLikeQchemInput, read: readQchemInput },
  { kind: 'gaussian-input', looksLike: looksLikeGaussianInput, read: readGaussianInput },
];

function headOf(bytes: Uint8Array, length: number): string[] {
  try {
    return readLines(bytes.subarray(0, length)).toArray();
  } catch {
    return [];
  }
}

function formatNamed(name: string): TextFormat | undefined {
  const kind = kindOfName(name);
  return kind && TEXT_FORMATS.find((format) => format.kind === kind);
}

/** By the name if the content agrees, else by the content. */
function evidentFormat(name: string, bytes: Uint8Array): TextFormat | undefined {
  const named = formatNamed(name);
  if (named?.looksLike(headOf(bytes, 256)) === true) return named;
  const head = headOf(bytes, HEAD_BYTES);
  return named?.looksLike(head) === true ? named : TEXT_FORMATS.find(({ looksLike }) => looksLike(head));
}

/** The evident one, else the one that the name suggests, whose reader then says what is wrong. */
export function textFormatOf(name: string, bytes: Uint8Array, isAskedFor = true): TextFormat | undefined {
  // Endings such as ".data" and ".res" are also used for much else.
  const named = isAskedFor || !SHARED_ENDINGS.includes(kindOfName(name)) ? formatNamed(name) : undefined;
  return evidentFormat(name, bytes) ?? named;
}

const SHARED_ENDINGS: readonly (FileKind | undefined)[] = [
  'res',
  'castep-cell',
  'lammps-data',
  'lammps-dump',
];

/** These are never the input or the output of a run, so they need not be looked into. */
const OWN_KINDS: readonly (FileKind | undefined)[] = [
  'cif',
  'xyz',
  'sdf',
  'pdb',
  'smiles',
  'json',
  'table',
  'res',
  'xsf',
  'cube',
];

/** What a file is to a run of a simulation code. */
export function roleOf(name: string, head: Uint8Array): 'input' | 'output' | undefined {
  const format = OWN_KINDS.includes(kindOfName(name)) ? undefined : evidentFormat(name, head);
  if (format?.isRun === true) return 'output';
  return format !== undefined && RUN_INPUTS.includes(format) ? 'input' : undefined;
}

/** Bytes. A smaller file is read faster at once. Outputs always stay on the disk, as a folder's wait for each other. */
const SMALLEST_STREAMED = 2 ** 24;

/** Whether a reader can take this file piece by piece. `size` is infinite where gzip hides it. */
export function canStream(name: string, head: Buffer, size: number): boolean {
  if (DEEPMD_PART.test(name) || looksLikeAseTrajectory(head)) return Number.isFinite(size);
  const kind = kindOfName(name);
  if (kind === 'json' || kind === 'table' || kind === 'smiles' || isContainer(head)) return false;
  return size >= SMALLEST_STREAMED
    ? evidentFormat(name, head) !== undefined
    : roleOf(name, head) === 'output';
}

function isContainer(head: Buffer): boolean {
  return head.subarray(0, 512).includes(0) && !/^(?:\xff\xfe|\xfe\xff)/.test(head.toString('latin1', 0, 2));
}

const FROM_PYTHON =
  'in Python, write the structures with ase.io.write("all.extxyz", atoms) or as pymatgen JSON';

/** Throws for Python's own containers, with a way out. */
export function refusePythonFiles(name: string, bytes: Uint8Array): void {
  const start = Buffer.from(bytes.subarray(0, 32));
  if (
    /\.(?:pkl|pickle|pt|pth|joblib)(?:\.gz)?$/i.test(name) ||
    (bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5)
  )
    throw new FileError(`this is a Python pickle, which could run code when opened; ${FROM_PYTHON}`);
  if (/\.(?:lmdb|aselmdb)$/i.test(name) || start.includes(Buffer.from('dec0efbe', 'hex')))
    throw new FileError(`this is an LMDB file, whose values only Python can read; ${FROM_PYTHON}`);
}
