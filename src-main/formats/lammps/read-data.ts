// https://docs.lammps.org/read_data.html
import { FileError, quote } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { createStructure, PERIODIC, pureSpecies } from '../../chem/structure.ts';
import { add, combineRows, mapRows, type Mat3, scale, vectorAt } from '../../chem/vector.ts';
import { checkAtomCount } from '../limits.ts';
import { parseField, parseVector } from '../numbers.ts';
import type { ReadOptions } from '../read-options.ts';
import type { Parsed } from '../records.ts';
import { fieldsOf, type Text } from '../text.ts';
import { atomColumns } from './atom-styles.ts';
import { elementsByType, type TypeEvidence } from './atom-types.ts';
import { unitStyleOf } from './unit-styles.ts';

export function looksLikeLammpsData(head: readonly string[]): boolean {
  return (
    head.some((line) => /^\s*\d+\s+atoms\s*(?:#|$)/.test(line)) &&
    head.some((line) => /^\s*(?:[-+.\d]\S*\s+){2,3}(?:xlo\s+xhi|avec)\s*(?:#|$)/.test(line))
  );
}

const BOX_KEYWORD = /^(?:([xyz])lo \1hi|xy xz yz|[abc]vec|abc origin)$/;

interface Row {
  readonly fields: readonly string[];
  readonly comment: string;
  readonly line: number;
}

interface DataFile {
  readonly units: string | undefined;
  /** The numbers before each keyword, such as "atoms" or "xlo xhi". */
  readonly header: ReadonlyMap<string, readonly number[]>;
  readonly style: string;
  readonly sections: Readonly<Record<'Atoms' | 'Masses' | 'Atom Type Labels', readonly Row[]>>;
}

function parse(text: Text): DataFile {
  const header = new Map<string, number[]>();
  const sections = { Atoms: [] as Row[], Masses: [] as Row[], 'Atom Type Labels': [] as Row[] };
  const kept = new Map(Object.entries(sections));
  let units: string | undefined;
  let section: string | undefined;
  let [style, line] = ['', 0];
  for (const whole of text) {
    const hash = whole.includes('#') ? whole.indexOf('#') : whole.length;
    const [fields, comment] = [fieldsOf(whole.slice(0, hash)), whole.slice(hash + 1).trim()];
    // The first line is a title, in which write_data states the units.
    if (++line === 1) units = /\bunits = (\w+)/.exec(whole)?.[1];
    if (fields.length === 0 || (line === 1 && fields[1] !== 'atoms')) continue;
    if (fields.every((field) => /^[A-Za-z]+$/.test(field)) && (header.size > 0 || section !== undefined)) {
      section = fields.join(' ');
      if (section === 'Atoms') style = comment;
    } else if (section === undefined) {
      const numbers = fields.map(parseField).filter((number) => number !== undefined);
      const keyword = fields.slice(numbers.length).join(' ');
      // A misspelt tilt would leave a box of another shape.
      if (numbers.length > 1 && !BOX_KEYWORD.test(keyword))
        throw new FileError(`${quote(whole.trim())} is no line of a box`, line);
      if (numbers.length > 0) header.set(keyword, numbers);
      checkAtomCount(header.get('atoms')?.[0] ?? 0, line);
    } else checkAtomCount(kept.get(section)?.push({ fields, comment, line }) ?? 0, line);
  }
  return { units, header, style, sections };
}

function boxOf({ header }: DataFile): Mat3 {
  const numbers = (keyword: string, count: number): readonly number[] => {
    const found = header.get(keyword);
    if (found?.length !== count) throw new FileError(`the header has no usable line "${keyword}"`);
    return found;
  };
  if (header.has('avec'))
    return [
      vectorAt(numbers('avec', 3), 0),
      vectorAt(numbers('bvec', 3), 0),
      vectorAt(numbers('cvec', 3), 0),
    ];
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => {
    const [low, high] = numbers(`${axis}lo ${axis}hi`, 2);
    return high - low;
  });
  const [xy, xz, yz] = header.has('xy xz yz') ? numbers('xy xz yz', 3) : [0, 0, 0];
  return [
    [x, 0, 0],
    [xy, y, 0],
    [xz, yz, z],
  ];
}

function numberIn({ fields, line }: Row, column: number, meaning: string): number {
  const value = parseField(fields.at(column) ?? '');
  if (value === undefined)
    throw new FileError(`${meaning} should be a number, but the line is ${quote(fields.join(' '))}`, line);
  return value;
}

/** A data file does not state its boundaries, so it is taken as periodic, which is LAMMPS's default. */
export function* readLammpsData(text: Text, options: ReadOptions): Parsed {
  const file = parse(text);
  const { header, sections } = file;
  const [units, box, count] = [unitStyleOf(file.units, options), boxOf(file), header.get('atoms')?.[0] ?? 0];
  if (sections.Atoms.length !== count)
    throw new FileError(
      `the header counts ${counted(count, 'atom')}, but the file lists ${String(sections.Atoms.length)}`,
    );
  if (count === 0) return;
  const labels = new Map(sections['Atom Type Labels'].map(({ fields }) => [fields[1], Number(fields[0])]));
  const typeOf = (field: string): number => labels.get(field) ?? (/^\d+$/.test(field) ? Number(field) : NaN);
  const isType = (field: string): boolean =>
    typeOf(field) >= 1 && typeOf(field) <= (header.get('atom types')?.[0] ?? Infinity);
  const atoms = sections.Atoms.map((row) => ({ ...row, id: numberIn(row, 0, 'an atom’s id') })).sort(
    (a, b) => a.id - b.id,
  );
  const hasBonds = (header.get('bonds')?.[0] ?? 0) > 0;
  const { width, type, x, charge } = atomColumns(
    file.style,
    atoms.map(({ fields }) => fields),
    isType,
    hasBonds,
  );

  const masses = new Map(sections.Masses.map((row) => [typeOf(row.fields[0]), row]));
  const names = new Map([...labels].map(([label, number]) => [number, label]));
  const evidenceOf = (number: number): TypeEvidence => {
    const row = masses.get(number);
    return {
      mass: row && units.mass * numberIn(row, 1, 'a mass'),
      name: names.get(number) ?? fieldsOf(row?.comment ?? '').at(0),
    };
  };
  const used = new Set(atoms.map(({ fields }) => typeOf(fields[type])));
  const elements = elementsByType(new Map([...used].map((number) => [number, evidenceOf(number)])), options);

  const sites = atoms.map(({ fields, line }) => {
    const image = fields.length > width ? parseVector(fields, width, line) : ([0, 0, 0] as const);
    return {
      position: scale(add(parseVector(fields, x, line), combineRows(box, image)), units.length),
      species: pureSpecies(elements.get(typeOf(fields[type])) ?? 0),
    };
  });
  const charges =
    charge === undefined
      ? undefined
      : Float64Array.from(atoms, (row) => units.charge * numberIn(row, charge, 'a charge'));
  yield {
    structure: createStructure(
      sites,
      mapRows(box, (row) => scale(row, units.length)),
      PERIODIC,
    ),
    labels: new Map(),
    siteLabels: new Map(charges?.some(Boolean) === true ? [['charges', charges]] : []),
    warnings: [],
  };
}
