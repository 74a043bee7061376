import { FileError } from '../../base/errors.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { attempt } from '../attempt.ts';
import { BOHR, parseNumber, parseVector } from '../numbers.ts';
import type { Parsed } from '../records.ts';
import { fieldsOf, isBlank, LineCursor, type NumberedLine } from '../text.ts';
import { type Centre, distinctGeometries, type Geometry, structureOf } from './geometry.ts';
import { readCentres, readChargeLine, readVariables } from './z-matrix.ts';

/** An element with any label or options, or its number; alone, as in a Z-matrix, or with a decimal coordinate. */
const FIRST_ATOM = /^\s*(?:[a-z]{1,2}(?![a-z])|\d{1,3}(?:\s*$|[\s,].*\d\.|(?:[\s,]+0){3}\s*$))/i;

/** A route, a title, a charge with a multiplicity, and an atom, in that order. Many formats begin with "#". */
export function looksLikeGaussianInput(head: readonly string[]): boolean {
  const lines = head.filter((text) => !/^\s*!/.test(text));
  const route = lines.findIndex((text) => !/^\s*(?:%|$)/.test(text));
  if (!/^\s*#/.test(lines.at(route) ?? '')) return false;
  const starts = [...lines.keys()].filter(
    (index) => index > route && isBlank(lines[index - 1]) && !isBlank(lines[index]),
  );
  // The title may be empty.
  return starts
    .slice(0, 2)
    .some(
      (index) => readChargeLine(lines[index]) !== undefined && FIRST_ATOM.test(lines.at(index + 1) ?? ''),
    );
}

export function looksLikeGaussianOutput(head: readonly string[]): boolean {
  return head.some((text) =>
    /^\s*(?:Entering Gaussian System|Gaussian \d\d:|(?:Copyright.*)?Gaussian, Inc\.)/.test(text),
  );
}

/** Sections end with a blank line: the route, the title, the molecule, then variables. Undefined without a geometry. */
function readJob(job: readonly NumberedLine[]): Geometry | undefined {
  const start = job.findIndex(({ text }) => /^\s*#/.test(text));
  if (start < 0) throw new FileError('the input has no route line, which begins with #');
  const afterRoute = job.findIndex(({ text }, index) => index > start && isBlank(text));
  const route = job
    .slice(start, afterRoute < 0 ? undefined : afterRoute)
    .map(({ text }) => text)
    .join(' ');
  if (/geom\w*\s*[=(][^\s]*check/i.test(route)) return undefined;
  const first = job.findIndex(
    ({ text }, index) =>
      afterRoute > 0 &&
      index > afterRoute + 1 &&
      isBlank(job[index - 1].text) &&
      readChargeLine(text) !== undefined,
  );
  if (first < 0) throw new FileError('no line with a charge and a multiplicity follows the title');
  const end = job.findIndex(
    ({ text }, index) => index > first && (isBlank(text) || /^\s*(?:variables|constants)/i.test(text)),
  );
  const options = /units\s*(?:=\s*)?(\([^()]*\)|\S+)/i.exec(route)?.[1] ?? '';
  const units = {
    length: /au|bohr/i.test(options) ? BOHR : 1,
    angle: /rad/i.test(options) ? 1 : Math.PI / 180,
  };
  const centres = readCentres(
    job.slice(first + 1, end < 0 ? undefined : end),
    readVariables(end < 0 ? [] : job.slice(end)),
    units,
  );
  return { line: job[first].line, centres, ...readChargeLine(job[first].text) };
}

export function* readGaussianInput(lines: Iterable<string>): Parsed {
  let found = false;
  for (const cursor = new LineCursor(lines); cursor.peek() !== undefined; cursor.next()) {
    const job = cursor
      .takeWhile((text) => !/^\s*--link1--/i.test(text))
      .filter(({ text }) => !/^\s*!/.test(text));
    if (job.every(({ text }) => isBlank(text))) continue;
    const parsed = attempt(job[0].line, () => {
      const geometry = readJob(job);
      return geometry && structureOf(geometry);
    });
    found ||= parsed !== undefined;
    if (parsed !== undefined) yield parsed;
  }
  if (!found) throw new FileError('the input has no geometry; it takes one from a checkpoint');
}

function readOrientation(cursor: LineCursor): Centre[] {
  for (let skipped = 0; skipped < 4; skipped++) cursor.take('the geometry');
  const rows = cursor.takeWhile((text) => !text.includes('-----'));
  cursor.take('the end of the geometry');
  return rows.map(({ text, line }) => {
    const fields = fieldsOf(text);
    const number = Number(fields[1]);
    if (!Number.isInteger(number) || number > ELEMENT_COUNT)
      throw new FileError('this row has no atomic number', line);
    // A ghost keeps its element, and has the type 1000.
    const isGhost = number <= 0 || (fields.length === 6 && fields[2] === '1000');
    return {
      kind: number === -2 ? 'vector' : isGhost ? 'ghost' : number,
      position: parseVector(fields, fields.length - 3, line),
    };
  });
}

/** The SCF energy, or the correlated one that follows it. */
const ENERGY =
  /^ (?:SCF Done:.*?=|E2\S* =.*(?:EUMP2|E\(\w+\)) =|CCSD\(T\)=|ONIOM: extrapolated energy =)\s*(\S+)/;

/** A log prints each step as it was given and turned into a standard frame. The first kind is used if there is any. */
export function readGaussianOutput(lines: Iterable<string>): Parsed {
  const [given, turned]: Geometry[][] = [[], []];
  let state: Pick<Geometry, 'charge' | 'multiplicity'> = {};
  const cursor = new LineCursor(lines);
  for (let text = cursor.next(); text !== undefined; text = cursor.next()) {
    const frame = /^\s+(Input|Z-Matrix|Standard) orientation:/.exec(text)?.[1];
    if (frame !== undefined)
      (frame === 'Standard' ? turned : given).push({
        ...state,
        line: cursor.line,
        centres: readOrientation(cursor),
      });
    const stated = /^ Charge =\s*(-?\d+) Multiplicity =\s*(\d+)(?!\d| in fragment| for .* model)/.exec(text);
    if (stated !== null) state = { charge: Number(stated[1]), multiplicity: Number(stated[2]) };
    const energy = parseNumber(ENERGY.exec(text)?.[1] ?? '');
    if (energy !== undefined)
      for (const geometry of [...given.slice(-1), ...turned.slice(-1)]) geometry.energy = energy;
  }
  return distinctGeometries(given.length >= turned.length ? given : turned);
}
