// Choosing Quantum ESPRESSO's pseudopotentials from a folder, by what their headers say. Names follow no one rule.
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { describeErrorAt, UserError } from '../../../base/errors.ts';
import { listed } from '../../../base/text.ts';
import { atomicNumberOf, element } from '../../../chem/elements.ts';
import { parseField } from '../../numbers.ts';

export interface Pseudopotential {
  readonly file: string;
  readonly atomicNumber: number;
  readonly functional: string;
  readonly isNormConserving: boolean;
  /** The least cutoffs that its author suggests, in Ry, or zero. */
  readonly waveCutoff: number;
  readonly densityCutoff: number;
}

export interface PseudopotentialChoice {
  /** Undefined if pw.x is to look in $ESPRESSO_PSEUDO. */
  readonly folder?: string;
  /** In the order of the elements that were asked for. */
  readonly files: readonly Pseudopotential[];
}

const DEBIAN_FOLDER = '/usr/share/espresso/pseudo';

/** The header follows a free text, which may hold the generator's whole input. */
const HEAD_BYTES = 65_536;

const PBE_SPELLINGS = ['PBE', 'SLA PW PBE PBE', 'SLA PW PBX PBC'];

function headOf(path: string): string {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    return bytes.toString('latin1', 0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

/** Version 2 of the format has attributes, and version 1 a line for each value. */
function headerFields(head: string): (string | undefined)[] {
  const header = head.slice(Math.max(0, head.indexOf('<PP_HEADER')));
  if (!header.startsWith('<PP_HEADER>'))
    return ['element', 'pseudo_type', 'functional', 'wfc_cutoff', 'rho_cutoff'].map((name) =>
      new RegExp(`\\s${name} ?= ?["']([^"']{0,80})["']`).exec(header)?.[1].trim(),
    );
  const [, , symbol = '', type = '', , functional = '', , , cutoffs = ''] = header.split('\n', 9);
  const words = (line: string): string[] => line.trim().split(/\s+/);
  return [words(symbol)[0], words(type)[0], functional.slice(0, 20).trim(), ...words(cutoffs)];
}

/** Undefined for a file that is damaged, is made for spin-orbit runs or core holes, or has a name that pw.x cannot read. */
function pseudopotentialAt(folder: string, file: string): Pseudopotential | undefined {
  if (!/^[\w.+-]{1,76}\.upf$/i.test(file) || /star\d/.test(file)) return undefined;
  let head: string;
  try {
    head = headOf(join(folder, file));
  } catch {
    return undefined;
  }
  const [symbol = '', type = '', functional = '', wave = '', density = ''] = headerFields(head);
  const atomicNumber = atomicNumberOf(symbol);
  if (atomicNumber === undefined || /has_so ?= ?["']\.?t|Fully-Relativistic/i.test(head)) return undefined;
  const spelling = functional.toUpperCase().replace(/[\s-]+/g, ' ');
  return {
    file,
    atomicNumber,
    functional: PBE_SPELLINGS.includes(spelling) ? 'PBE' : spelling,
    isNormConserving: ['NC', 'SL'].includes(type),
    waveCutoff: parseField(wave) ?? 0,
    densityCutoff: parseField(density) ?? 0,
  };
}

/** PBE comes first, and then those that suggest their cutoffs. */
function pseudopotentialsIn(folder: string): Pseudopotential[] {
  const rank = ({ functional, waveCutoff }: Pseudopotential): number =>
    2 * Number(functional !== 'PBE') + Number(waveCutoff === 0);
  return readdirSync(folder)
    .sort()
    .flatMap((file) => pseudopotentialAt(folder, file) ?? [])
    .sort((a, b) => rank(a) - rank(b));
}

/** One for each element, all of one functional. */
function setFor(all: readonly Pseudopotential[], elements: readonly number[]): Pseudopotential[] | undefined {
  return [...Map.groupBy(all, ({ functional }) => functional).values()]
    .map((own) => elements.flatMap((number) => own.find((one) => one.atomicNumber === number) ?? []))
    .find(({ length }) => length === elements.length);
}

type Chooser = (elements: readonly number[]) => PseudopotentialChoice;

function fromOwnFolder(given: string): Chooser {
  const folder = resolve(given.replace(/^~(?=$|[\\/])/, homedir));
  if (/\p{Cc}/u.test(folder))
    throw new UserError('The folder of pseudopotentials has a line break in its name.');
  let all: Pseudopotential[];
  try {
    all = pseudopotentialsIn(folder);
  } catch (error) {
    throw new UserError(`Cannot read the pseudopotentials in ${given}: ${describeErrorAt(folder, error)}.`);
  }
  return (elements) => {
    const files = setFor(all, elements);
    if (files !== undefined) return { folder, files };
    const lacking = elements.filter((number) => setFor(all, [number]) === undefined);
    throw new UserError(
      lacking.length > 0
        ? `${given} has no scalar-relativistic .upf file for ${listed(lacking.map((number) => element(number).symbol))}`
        : `the pseudopotentials in ${given} do not share one functional for its elements`,
    );
  };
}

function installedIn(folder: string | undefined): Pseudopotential[] {
  try {
    return folder === undefined ? [] : pseudopotentialsIn(folder).filter((one) => one.functional === 'PBE');
  } catch {
    return [];
  }
}

/** As PseudoDojo names its files, which are norm-conserving. */
function standIn(atomicNumber: number): Pseudopotential {
  const file = `${element(atomicNumber).symbol}.upf`;
  return { file, atomicNumber, functional: 'PBE', isNormConserving: true, waveCutoff: 0, densityCutoff: 0 };
}

/** From the user's folder. Without one: from $ESPRESSO_PSEUDO, else from Debian's folder, else names like "Si.upf". */
export function pseudopotentialChooser(folder?: string): Chooser {
  if (folder !== undefined) return fromOwnFolder(folder);
  const [ofVariable, ofDebian] = [process.env.ESPRESSO_PSEUDO, DEBIAN_FOLDER].map(installedIn);
  return (elements) => {
    const [named, shipped] = [setFor(ofVariable, elements), setFor(ofDebian, elements)];
    if (named === undefined && shipped !== undefined) return { folder: DEBIAN_FOLDER, files: shipped };
    return { files: named ?? elements.map(standIn) };
  };
}
