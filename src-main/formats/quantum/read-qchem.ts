import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { scale } from '../../chem/vector.ts';
import { attempt } from '../attempt.ts';
import { BOHR, parseNumber, parseVector } from '../numbers.ts';
import type { Parsed } from '../records.ts';
import { fieldsOf, isBlank, LineCursor, type NumberedLine } from '../text.ts';
import { type Centre, distinctGeometries, type Geometry, structureOf } from './geometry.ts';
import { readCentres, readChargeLine, readVariables } from './z-matrix.ts';

const MOLECULE = /^\s*\$molecule/i;

export function looksLikeQchemInput(head: readonly string[]): boolean {
  return head.some((text) => MOLECULE.test(text));
}

export function looksLikeQchemOutput(head: readonly string[]): boolean {
  return head.some((text) => /Welcome to Q-Chem|Q-Chem, Inc\.|Running Job \d+ of/.test(text));
}

/** Undefined for "read". Fragments begin with "--" and a charge line of their own. */
function readMolecule(job: readonly NumberedLine[]): Geometry | undefined {
  const start = job.findIndex(({ text }) => MOLECULE.test(text));
  if (start < 0) return undefined;
  const end = job.findIndex(({ text }, index) => index > start && /^\s*\$end/i.test(text));
  if (end < 0) throw new FileError('$molecule has no $end', job[start].line);
  const filled = job.slice(start + 1, end).filter(({ text }) => !isBlank(text.replace(/!.*/, '')));
  if (filled.slice(0, 2).some(({ text }) => /^\s*read/i.test(text))) return undefined;
  const state = readChargeLine(filled.at(0)?.text ?? '');
  if (state === undefined)
    throw new FileError('$molecule should begin with a charge and a multiplicity', job[start].line + 1);
  // The second of a reaction path's two geometries follows "****".
  const second = filled.findIndex(({ text }) => text.includes('****'));
  const body = filled.slice(1, second < 0 ? undefined : second);
  const isVariable = ({ text }: NumberedLine): boolean => text.includes('=') || fieldsOf(text).length === 2;
  const isMark = (index: number): boolean => /^\s*--/.test(body[index]?.text ?? '');
  const rows = body.filter((row, index) => !isMark(index) && !isMark(index - 1) && !isVariable(row));
  const isBohr = job.some(({ text }) => /^\s*input_bohr[\s=]+(?:true|1)/i.test(text));
  const centres = readCentres(rows, readVariables(body.filter(isVariable)), {
    length: isBohr ? BOHR : 1,
    angle: Math.PI / 180,
  });
  return { line: job[start].line, centres, ...state };
}

export function* readQchemInput(lines: Iterable<string>): Parsed {
  let found = false;
  for (const cursor = new LineCursor(lines); cursor.peek() !== undefined; cursor.next()) {
    const job = cursor.takeWhile((text) => !/^\s*@@@/.test(text));
    const parsed = attempt(job.at(0)?.line ?? 1, () => {
      const geometry = readMolecule(job);
      return geometry && structureOf(geometry);
    });
    found ||= parsed !== undefined;
    if (parsed !== undefined) yield parsed;
  }
  if (!found) throw new FileError('the input has no $molecule with a geometry');
}

function readOrientation(cursor: LineCursor, length: number): Centre[] {
  for (let skipped = 0; skipped < 2; skipped++) cursor.take('the geometry');
  const rows = cursor.takeWhile((text) => !text.includes('-----'));
  cursor.take('the end of the geometry');
  return rows.map(({ text, line }) => {
    const fields = fieldsOf(text);
    const symbol = fields.at(1) ?? '';
    const kind = /^(?:gh|@)/i.test(symbol) ? 'ghost' : atomicNumberOf(symbol);
    if (kind === undefined) throw new FileError(`${quote(symbol)} does not name an element`, line);
    return { kind, position: scale(parseVector(fields, 2, line), length) };
  });
}

/** The SCF energy, or the correlated one that follows it. */
const ENERGY =
  /^\s*(?:Total energy(?: in the final basis set)?|(?:RI-?)?MP2\s+total energy|CCSD(?:\(T\))? total energy)\s*=\s*(\S+)/i;

export function readQchemOutput(lines: Iterable<string>): Parsed {
  const geometries: Geometry[] = [];
  let state: Pick<Geometry, 'charge' | 'multiplicity'> = {};
  const cursor = new LineCursor(lines);
  for (let text = cursor.next(); text !== undefined; text = cursor.next()) {
    if (MOLECULE.test(text)) state = readChargeLine(cursor.peek() ?? '') ?? state;
    const unit = /Standard Nuclear Orientation \((\w+)/.exec(text)?.[1];
    if (unit !== undefined)
      geometries.push({
        ...state,
        line: cursor.line,
        centres: readOrientation(cursor, /bohr/i.test(unit) ? BOHR : 1),
      });
    const energy = parseNumber(ENERGY.exec(text)?.[1] ?? '');
    if (energy !== undefined && geometries.length > 0) geometries[geometries.length - 1].energy = energy;
  }
  return distinctGeometries(geometries);
}
