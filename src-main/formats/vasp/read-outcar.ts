// https://www.vasp.at/wiki/index.php/OUTCAR
import { counted } from '../../base/text.ts';
import type { Voigt } from '../../chem/calculation.ts';
import { dotRows, type Mat3 } from '../../chem/vector.ts';
import { LineScanner } from '../line-scanner.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import type { Text } from '../text.ts';
import { KILOBAR } from '../units.ts';
import { fortranNumbers } from './fortran-numbers.ts';
import { type FrameMaker, frameMaker, hasConverged, type IonicStep, isRelaxation } from './ionic-step.ts';
import { type OutcarHeader, readMatrix, readOutcarHeader } from './outcar-header.ts';

const VERSION = /^\s*vasp\.\d\.\d/;

export function looksLikeOutcar(head: readonly string[]): boolean {
  // What VASP prints to the screen begins with the version too, but lists no POTCARs.
  const hasPotcars = head.some((line) => /^\s*POTCAR:\s+(?:PAW|US|NC)/.test(line));
  return head.some((line) => VERSION.test(line) || /^\s*INCAR:\s*$/.test(line)) && hasPotcars;
}

/** The lines that begin something that we read. All others are passed over in one search. */
const LANDMARK =
  /\n(?:-+ (?:Iteration|aborting)|[ \t]*(?:POSITION\s|in kB|direct lattice vectors|magnetization \(|(?:ML )?FREE ENERGIE|kin\. lattice|kinetic Energy|IVDW |reached required|General timing|vasp\.\d))/g;

/** What has been printed since the last step's energy. */
interface Printed {
  iterations: number;
  /** Set when the electrons' loop ends. The loops of a linear response may follow. */
  converged?: boolean;
  stress?: Voigt;
  /** Positions and forces, each [atoms, 3]. */
  table?: readonly [Float64Array, Float64Array];
  /** By axis; only x in a collinear run. */
  moments: Float64Array[];
}

/** VASP prints −stress in kbar, in the order xx, yy, zz, xy, yz, zx. */
function stressIn(line: string): Voigt {
  const numbers = fortranNumbers(line.slice(line.indexOf('kB') + 2));
  const part = (index: number): number => (numbers.length === 6 ? -KILOBAR * numbers[index] : NaN);
  return [part(0), part(1), part(2), part(4), part(5), part(3)];
}

function readTable(lines: LineScanner, atoms: number): Printed['table'] {
  const [positions, forces] = [new Float64Array(3 * atoms), new Float64Array(3 * atoms)];
  lines.next();
  for (let atom = 0; atom < atoms; atom++) {
    const line = lines.next();
    if (line === undefined) return undefined;
    const numbers = fortranNumbers(line);
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * atom + axis] = numbers[axis];
      forces[3 * atom + axis] = numbers.length === 6 ? numbers[3 + axis] : NaN;
    }
  }
  return [positions, forces];
}

/** The last column, which is the sum over the orbitals. */
function readMoments(lines: LineScanner, atoms: number): Float64Array {
  for (let skipped = 0; skipped < 4; skipped++) if (/^\s*---/.test(lines.next() ?? '')) break;
  return new Float64Array(atoms).map(() => fortranNumbers(lines.next() ?? '').at(-1) ?? NaN);
}

function momentsOf(
  [x, y, z]: readonly (Float64Array | undefined)[],
  spinAxes: Mat3,
): Float64Array | undefined {
  const moments =
    x && y && z
      ? Float64Array.from([...x].flatMap((_, atom) => dotRows(spinAxes, [x[atom], y[atom], z[atom]])))
      : y
        ? undefined
        : x;
  return moments?.includes(NaN) === false ? moments : undefined;
}

function readEnergies(lines: LineScanner): Pick<IonicStep, 'energy' | 'freeEnergy'> | undefined {
  let freeEnergy = NaN;
  for (let taken = 0; taken < 6; taken++) {
    const line = lines.next();
    if (line === undefined) return undefined;
    const value = fortranNumbers(line.slice(line.lastIndexOf('=') + 1)).at(0) ?? NaN;
    if (line.includes('TOTEN')) freeEnergy = value;
    if (line.includes('sigma->0')) return { energy: value, freeEnergy };
  }
  return { energy: NaN, freeEnergy };
}

/** While it learns, VASP prints a step twice, as the force field predicts it and as DFT finds it. */
function isSameStep(a: IonicStep, b: Pick<IonicStep, 'isLearned' | 'positions'>): boolean {
  return (
    a.isLearned !== b.isLearned && a.positions.every((value, at) => Math.abs(value - b.positions[at]) < 2e-5)
  );
}

/** Reads up to the file's end, or up to the next run's version line in a file of joined OUTCARs. */
function* framesAfter(header: OutcarHeader, lines: LineScanner): Generator<ParsedStructure, RunEnding> {
  const { settings, elements, spinAxes } = header;
  let { lattice } = header;
  let printed: Printed = { iterations: 0, moments: [] };
  // Held back, because its temperature and perhaps its moments come after its energy.
  let last: IonicStep | undefined;
  let makeFrame: FrameMaker | undefined;
  let [steps, unplaced, isFinished, isRelaxed] = [0, 0, false, false];
  for (let found = lines.find(LANDMARK); found !== undefined; found = lines.find(LANDMARK)) {
    const line = found.trimStart();
    if (line.includes('- Iteration')) printed.iterations++;
    else if (line.includes('- aborting'))
      printed.converged ??= !line.includes('not reached') && hasConverged(printed.iterations, settings);
    else if (line.startsWith('in kB')) printed.stress = stressIn(line);
    else if (line.startsWith('direct')) lattice = readMatrix(lines);
    else if (line.includes('TOTAL-FORCE')) printed.table = readTable(lines, elements.length);
    else if (/^magnetization \([xyz]\)/.test(line))
      printed.moments['xyz'.indexOf(line[15])] = readMoments(lines, elements.length);
    else if (line.startsWith('IVDW')) settings.set('IVDW', line.slice(line.indexOf('=') + 1));
    else if (line.startsWith('kin'))
      last &&= {
        ...last,
        temperature: last.temperature ?? Number(/\(temperature *([\d.]+)/.exec(line)?.[1]),
      };
    else if (line.startsWith('reached')) isRelaxed = true;
    else if (line.startsWith('General')) isFinished = true;
    else if (VERSION.test(line)) {
      lines.putBack();
      break;
    } else if (line.includes('FREE ENERGIE')) {
      const [energies, { table, stress, moments, iterations, converged }] = [readEnergies(lines), printed];
      if (energies === undefined) break;
      printed = { iterations: 0, moments: [] };
      makeFrame ??= frameMaker(settings, elements);
      if (table === undefined || lattice === undefined) {
        if (last !== undefined) yield makeFrame(last);
        [last, steps, unplaced] = [undefined, steps + 1, unplaced + 1];
        continue;
      }
      const [[positions, forces], isLearned] = [table, line.startsWith('ML')];
      const twin = last && isSameStep(last, { isLearned, positions }) ? last : undefined;
      if (twin !== undefined && isLearned) continue;
      if (twin === undefined && last !== undefined) yield makeFrame(last);
      last = {
        ...energies,
        index: twin?.index ?? steps++,
        lattice,
        positions,
        forces,
        stress,
        isLearned,
        converged: converged ?? hasConverged(iterations, settings),
        magneticMoments: momentsOf(moments, spinAxes),
      };
    }
  }
  if (last !== undefined && makeFrame !== undefined) {
    const closing = isFinished && printed.iterations === 0 ? momentsOf(printed.moments, spinAxes) : undefined;
    yield makeFrame({ ...last, magneticMoments: last.magneticMoments ?? closing });
  }
  const warning = `Left out ${counted(unplaced, 'step')} whose positions the OUTCAR does not print; vasprun.xml has them.`;
  return {
    isCutShort: !isFinished,
    isRelaxed: isRelaxed || (isRelaxation(settings) ? false : undefined),
    warnings: unplaced > 0 ? [warning] : [],
  };
}

function* frames(text: Text): Generator<ParsedStructure, RunEnding> {
  const lines = new LineScanner(text);
  for (;;) {
    const header = readOutcarHeader(lines);
    if (header === undefined) return { isCutShort: true };
    const ending = yield* framesAfter(header, lines);
    if (lines.next() === undefined) return ending;
  }
}

export function readOutcar(text: Text): Parsed {
  return framesOfRun(frames(text));
}
