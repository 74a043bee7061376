// The molecule specification that Gaussian and Q-Chem share: Cartesian rows and Z-matrix rows, with variables.
import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf, ELEMENT_COUNT } from '../../chem/elements.ts';
import { add, combineRows, orthonormalFrame, subtract, type Vec3, vectorOf } from '../../chem/vector.ts';
import { parseField } from '../numbers.ts';
import type { NumberedLine } from '../text.ts';
import type { Centre } from './geometry.ts';

export interface Units {
  /** Å and radians for each of the file's. */
  readonly length: number;
  readonly angle: number;
}

function tokensOf(text: string): string[] {
  const plain = text
    .replace(/!.*/, '')
    .replace(/\([^()]*\)/g, '')
    .trim();
  // Commas separate items, unless blanks do and they stand between digits.
  return plain
    .split(/\s/.test(plain) && !plain.includes('.') && /\d,\d+(?:\s|$)/.test(plain) ? /[\s=]+/ : /[\s,=]+/)
    .filter(Boolean);
}

/** "R1=0.96" or "R1 0.96". Whatever else stands below a geometry is passed over. */
export function readVariables(lines: readonly NumberedLine[]): Map<string, number> {
  const variables = new Map<string, number>();
  for (const [name, text = ''] of lines.map((one) => tokensOf(one.text))) {
    const value = parseField(text);
    if (value !== undefined && /^[a-z]/i.test(name) && !variables.has(name.toLowerCase()))
      variables.set(name.toLowerCase(), value);
  }
  return variables;
}

/** "C", "C12", "CL", "C-CA--0.25", "6", or a dummy or ghost such as "X", "Bq", "H-Bq" and "@O". */
function kindOf(label: string, line: number): Centre['kind'] {
  if (/^tv$/i.test(label) || label === '-2') return 'vector';
  if (/^(?:@.*|x\d*|(?:bq|gh)\d*|[a-z]+\d*-bq|-1|0)$/i.test(label)) return 'ghost';
  const letters = /^[a-z]*/i.exec(label)?.[0] ?? '';
  const number = /^\d+$/.test(label)
    ? Number(label)
    : (atomicNumberOf(letters.slice(0, 2)) ?? atomicNumberOf(letters.slice(0, 1)));
  if (number === undefined || number > ELEMENT_COUNT)
    throw new FileError(`${quote(label)} does not name an element`, line);
  return number;
}

/** At `distance` from `bonded`, with the angle at `bonded` to `angled`, and the dihedral angle to `twisted`. */
function placed(
  [bonded, angled, twisted]: readonly (Vec3 | undefined)[],
  [distance, angle = 0, dihedral = 0]: readonly number[],
): Vec3 {
  if (bonded === undefined) return [0, 0, 0];
  if (angled === undefined) return add(bonded, [0, 0, distance]);
  const frame = orthonormalFrame(subtract(bonded, angled), twisted && subtract(twisted, angled));
  const [radial, across] = [-distance * Math.cos(angle), distance * Math.sin(angle)];
  return add(bonded, combineRows(frame, [radial, across * Math.cos(dihedral), across * Math.sin(dihedral)]));
}

export function readCentres(
  rows: readonly NumberedLine[],
  variables: ReadonlyMap<string, number>,
  units: Units,
): Centre[] {
  const centres: Centre[] = [];
  const rowOfLabel = new Map<string, number>();
  const valueOf = (text: string): number | undefined => {
    const named = variables.get(text.replace(/^[+-]/, '').toLowerCase());
    return parseField(text) ?? (named !== undefined && text.startsWith('-') ? -named : named);
  };
  for (const { text, line } of rows) {
    const [label, ...all] = tokensOf(text);
    if (!label) continue;
    // An ONIOM layer ends the row, unless rows refer to atoms by their labels, one of which may be "H".
    const usesLabels =
      rowOfLabel.has(all.at(0)?.toLowerCase() ?? '') && valueOf(all.at(1) ?? '') !== undefined;
    const layer = all.findIndex(
      (item, index) =>
        /^(?:[hml]|high|medium|low)$/i.test(item) &&
        valueOf(item) === undefined &&
        !(usesLabels && index < 5),
    );
    const items = layer < 0 ? all : all.slice(0, layer);
    const value = (index: number): number => {
      const found = valueOf(items[index]);
      if (found === undefined)
        throw new FileError(
          `${quote(items[index])} is neither a number nor a variable that the file defines`,
          line,
        );
      return found;
    };
    const hasFreezeCode = items.length === 4 && /^(?:0|-\d+)$/.test(items[0]);
    let position: Vec3;
    if (items.length === 3 || hasFreezeCode) {
      position = vectorOf((axis) => units.length * value(axis + Number(hasFreezeCode)));
    } else {
      if (items.length % 2 === 1 && !(items.length === 7 && items[6] === '0'))
        throw new FileError(
          `this is neither a Cartesian row nor a Z-matrix row of a distance, an angle and a dihedral angle: ${quote(text.trim())}`,
          line,
        );
      const starts = [0, 2, 4].filter((start) => start + 1 < items.length);
      if (starts.length < Math.min(3, centres.length))
        throw new FileError('this Z-matrix row refers to too few atoms', line);
      const references = starts.map((start) => {
        const row = /^\d+$/.test(items[start])
          ? Number(items[start]) - 1
          : (rowOfLabel.get(items[start].toLowerCase()) ?? -1);
        if (row < 0 || row >= centres.length)
          throw new FileError(`${quote(items[start])} is not an earlier atom`, line);
        return centres[row].position;
      });
      position = placed(
        references,
        starts.map((start) => value(start + 1) * (start === 0 ? units.length : units.angle)),
      );
    }
    rowOfLabel.set(label.toLowerCase(), centres.length);
    centres.push({ kind: kindOf(label, line), position });
  }
  return centres;
}

/** "0 1": a charge and a multiplicity, perhaps for several layers or fragments. */
export function readChargeLine(text: string): { charge: number; multiplicity: number } | undefined {
  const match = /^\s*([+-]?\d+)[\s,]+(\d+)(?:[\s,]+[+-]?\d+)*[\s,]*(?:!.*)?$/.exec(text);
  return match === null ? undefined : { charge: Number(match[1]), multiplicity: Number(match[2]) };
}
