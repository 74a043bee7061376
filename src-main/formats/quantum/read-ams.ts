// Output of the AMS driver (2018 and later), and of ADF before it.
import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { scale } from '../../chem/vector.ts';
import { BOHR, parseNumber, parseVector } from '../numbers.ts';
import type { Parsed } from '../records.ts';
import { fieldsOf, isBlank, LineCursor } from '../text.ts';
import { type Centre, distinctGeometries, type Geometry } from './geometry.ts';

export function looksLikeAmsOutput(head: readonly string[]): boolean {
  return head.some((text) =>
    /Amsterdam (?:Modeling Suite|Density Functional)|\|\s+A (?:M S|D F)\s+\||^ ?(?:AMS|ADF) 20\d\d.*RunTime/.test(
      text,
    ),
  );
}

const ROW = /^\s*\d+\s/;

/** Rows of a number and a name such as "C", "C.aromatic" or "Gh.O", whose coordinates begin at the field `first`. */
function readAtoms(cursor: LineCursor, length: number, first = 2): Centre[] {
  const rows = cursor.takeWhile((text) => ROW.test(text));
  if (cursor.peek() === undefined) throw new FileError('the file ends within a geometry', cursor.line);
  return rows.map(({ text, line }) => {
    const fields = fieldsOf(text);
    const name = fields.at(1) ?? '';
    const kind = /^(?:gh\.|xx)/i.test(name) ? 'ghost' : atomicNumberOf(/^[a-z]*/i.exec(name)?.[0] ?? '');
    if (kind === undefined) throw new FileError(`${quote(name)} does not name an element`, line);
    return { kind, position: scale(parseVector(fields, first, line), length) };
  });
}

function lengthOf(heading: string): number {
  return /bohr/i.test(heading) ? BOHR : 1;
}

function readDriverGeometry(cursor: LineCursor, heading: string): Centre[] {
  const atoms = readAtoms(cursor, lengthOf(heading));
  cursor.takeWhile(isBlank);
  if (!/^\s*Lattice vectors/.test(cursor.peek() ?? '')) return atoms;
  const length = lengthOf(cursor.take('the lattice'));
  const vectors = cursor.takeWhile((text) => ROW.test(text));
  return [
    ...atoms,
    ...vectors.map(({ text, line }): Centre => ({
      kind: 'vector',
      position: scale(parseVector(fieldsOf(text), 1, line), length),
    })),
  ];
}

const ENERGY =
  /^\s*(?:Energy \(hartree\)|current energy|Total Bonding Energy:|Final bond energy \(\S+\))\s+(-?\d+\.\d+)/;
const CHARGE = /^\s*(?:Total System Charge|Net Charge:)\s+(-?[\d.]+)/;

/** The energy is the engine's own: ADF and BAND give the bonding energy, relative to their fragments. */
export function readAmsOutput(lines: Iterable<string>): Parsed {
  const [ofDriver, ofAdf]: Geometry[][] = [[], []];
  let charge: number | undefined;
  const cursor = new LineCursor(lines);
  for (let [before, text] = ['', cursor.next()]; text !== undefined; [before, text] = [text, cursor.next()]) {
    const line = cursor.line;
    if (/^\s*Atoms\s*$/.test(before) && /Index Symbol\s+x \(/.test(text)) {
      ofDriver.push({ line, charge, centres: readDriverGeometry(cursor, text) });
    } else if (/^ ATOMS\s*$/.test(before) && /X Y Z/.test(text)) {
      const heading = cursor
        .takeWhile((next) => !ROW.test(next))
        .map((one) => one.text)
        .join();
      ofAdf.push({ line, charge, centres: readAtoms(cursor, lengthOf(heading)) });
    } else if (/Atom\s+bohr\s+angstrom/.test(text)) {
      cursor.takeWhile((next) => !ROW.test(next));
      ofAdf.push({ line, charge, centres: readAtoms(cursor, 1, 5) });
    }
    const [energy, stated] = [ENERGY, CHARGE].map((pattern) => parseNumber(pattern.exec(text)?.[1] ?? ''));
    charge = stated ?? charge;
    if (energy === undefined && stated === undefined) continue;
    for (const geometry of [...ofDriver.slice(-1), ...ofAdf.slice(-1)])
      Object.assign(geometry, { energy: energy ?? geometry.energy, charge });
  }
  // Old ADF first computes each element's atom alone.
  const size = ofAdf.at(-1)?.centres.length ?? 0;
  const wanted = size > 1 ? ofAdf.filter(({ centres }) => centres.length > 1) : ofAdf.slice(-1);
  return distinctGeometries(ofDriver.length > 0 ? ofDriver : wanted);
}
