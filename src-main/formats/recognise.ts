import { FileError } from '../base/errors.ts';
import { readCif } from './cif/read-cif.ts';
import { kindOfName } from './file-names.ts';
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
import { DFT_FORMATS } from './dft-formats.ts';
import { SIMULATION_FORMATS } from './simulation-formats.ts';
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
  ...DFT_FORMATS,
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

/** By the name if the content agrees, else by the content, else by the name, whose reader then says what is wrong. */
export function textReaderFor(name: string, bytes: Uint8Array): TextFormat['read'] | undefined {
  const kind = kindOfName(name);
  const named = kind && TEXT_FORMATS.find((format) => format.kind === kind);
  if (named?.looksLike(headOf(bytes, 256)) === true) return named.read;
  const head = headOf(bytes, 2 ** 16);
  return (
    named?.looksLike(head) === true ? named : (TEXT_FORMATS.find(({ looksLike }) => looksLike(head)) ?? named)
  )?.read;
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
  if (start.toString('latin1').startsWith('- of Ulm'))
    throw new FileError(`this is an ASE trajectory; convert it with "ase convert file.traj file.extxyz"`);
}
