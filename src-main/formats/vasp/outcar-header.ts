// What an OUTCAR says before its first step.
import { FileError, quote } from '../../base/errors.ts';
import { sum } from '../../base/statistics.ts';
import { type Mat3, UNIT_VECTORS, vectorAt } from '../../chem/vector.ts';
import { checkAtomCount } from '../limits.ts';
import type { LineScanner } from '../line-scanner.ts';
import { fortranNumbers } from './fortran-numbers.ts';
import { elementOfPotcar, RunSettings } from './run-settings.ts';

export interface OutcarHeader {
  readonly settings: RunSettings;
  /** By atom. */
  readonly elements: readonly number[];
  readonly lattice: Mat3 | undefined;
  /** Takes a non-collinear moment from the frame of SAXIS to x, y and z. */
  readonly spinAxes: Mat3;
}

const FIRST_STEP = /^\s*(?:-+ *(?:Iteration|Ionic step) |(?:ML )?FORCE on cell|POSITION\s+TOTAL-FORCE)/;

/** VASP 6 first repeats the INCAR. The values that it really uses come later, and replace those. */
const TAG =
  /^\s*(SYSTEM|ENCUT|ISPIN|LNONCOLLINEAR|LSORBIT|NELM|NSW|NBLOCK|IBRION|POTIM|GGA|METAGGA|XC|LEXCH|LHFCALC|AEXX|HFSCREEN|IVDW|IVDW_NL|LVDW|LUSE_VDW|ML_LMLFF|ML_OUTBLOCK|LDAU[UJ])\s*=(.*)/;

/** The first three numbers of each of the next three lines. Undefined if the file ends first. */
export function readMatrix(lines: LineScanner, edit = (line: string): string => line): Mat3 | undefined {
  const [a, b, c] = [lines.next(), lines.next(), lines.next()];
  const row = (line = ''): Mat3[0] => vectorAt([...fortranNumbers(edit(line)), NaN, NaN, NaN], 0);
  return c === undefined ? undefined : [row(a), row(b), row(c)];
}

/** VASP rounds U and J to one decimal here, so the INCAR's own values are better, if it has repeated them. */
function setHubbardTag(settings: RunSettings, name: string, text: string): void {
  const [given, rounded] = [settings.numbers(name), fortranNumbers(text)];
  if (!rounded.every((value, type) => Math.abs(value - given[type]) < 0.051)) settings.set(name, text);
  settings.set('LDAU', 'T');
}

/** Counts have four columns each, so those of 1,000 and more touch. */
function countsIn(text: string, atoms: number | undefined): number[] {
  const counts = fortranNumbers(text);
  if (atoms === undefined || sum(counts) === atoms) return counts;
  const digits = text.trim();
  return (digits.padStart(4 * Math.ceil(digits.length / 4)).match(/.{4}/g) ?? []).map(Number);
}

function elementsOf(settings: RunSettings, countsText: string, atoms: number | undefined): number[] {
  const counts = countsIn(countsText, atoms);
  const isUsable = counts.length > 0 && counts.every((count) => Number.isInteger(count) && count >= 0);
  if (!isUsable || sum(counts) !== (atoms ?? sum(counts)))
    throw new FileError('the OUTCAR has no usable line "ions per type"');
  checkAtomCount(sum(counts));
  if (settings.potcars.length < counts.length)
    throw new FileError('the OUTCAR does not name a POTCAR for each of its species');
  // The list of POTCARs is printed twice.
  settings.potcars.length = counts.length;
  return settings.potcars.flatMap((title, type) => {
    const number = elementOfPotcar(title);
    if (number === undefined) throw new FileError(`the POTCAR ${quote(title)} names no element`);
    return new Array<number>(counts[type]).fill(number);
  });
}

/** Stops before the first step. Undefined if the file ends first. */
export function readOutcarHeader(lines: LineScanner): OutcarHeader | undefined {
  const settings = new RunSettings();
  let [lattice, spinAxes]: [Mat3 | undefined, Mat3] = [undefined, UNIT_VECTORS];
  let [counts, atoms, isPastSymmetry]: [string, number | undefined, boolean] = ['', undefined, false];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (FIRST_STEP.test(line)) {
      lines.putBack();
      return { settings, elements: elementsOf(settings, counts, atoms), lattice, spinAxes };
    }
    const after = (mark: string): string => line.slice(line.indexOf(mark) + mark.length);
    const tag = TAG.exec(line);
    if (tag !== null) {
      // The POTCAR's LEXCH is a name. A later one is a number of VASP's own.
      if (tag[1] !== 'LEXCH' || /^\s*\w\w\s*$/.test(tag[2])) settings.set(tag[1], tag[2]);
    } else if (/^\s*POTCAR:/.test(line)) settings.addPotcar(after(':'));
    else if (line.includes('for each species LDAU'))
      setHubbardTag(settings, `LDAU${after('LDAU').charAt(0)}`, after('='));
    else if (line.includes('ions per type')) counts = after('=');
    else if (line.includes('NIONS =')) atoms = fortranNumbers(after('NIONS =')).at(0);
    else if (line.includes('generate k-points for:') && settings.kMesh.length === 0)
      settings.kMesh = fortranNumbers(after(':'));
    else if (line.includes('energy-cutoff')) isPastSymmetry = true;
    // A primitive cell may come before the run's own, and a WAVECAR's after it.
    else if (line.includes('direct lattice vectors') && isPastSymmetry) lattice ??= readMatrix(lines);
    else if (line.includes('from SAXIS to cartesian')) {
      lines.next();
      spinAxes = readMatrix(lines, (row) => row.replace(/m_[xyz]/g, '')) ?? spinAxes;
    }
  }
  return undefined;
}
