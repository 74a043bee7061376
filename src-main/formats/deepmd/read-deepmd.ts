// A system of DeePMD-kit, in eV and Å: https://docs.deepmodeling.com/projects/deepmd/en/latest/data/system.html
import { FileError, quote } from '../../base/errors.ts';
import { createStructure, NOT_PERIODIC, PERIODIC, pureSpecies, volume } from '../../chem/structure.ts';
import { vectorAt } from '../../chem/vector.ts';
import type { ByteSource } from '../byte-source.ts';
import { computedFrame, tensorOf } from '../calculation-labels.ts';
import { checkAtomCount } from '../limits.ts';
import { elementsOfTypes, type ReadOptions } from '../read-options.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import { elementOfTypeName } from '../type-names.ts';
import { frameRows, rawLines } from './frame-rows.ts';

type Files = ReadonlyMap<string, ByteSource>;

type Quantity = 'coord' | 'box' | 'energy' | 'force' | 'virial' | 'spin' | 'real_atom_types';

/** One frame's row of each file. */
type Rows = ReadonlyMap<Quantity, Float64Array>;

function wordsIn(source: ByteSource | undefined): string[] {
  const words: string[] = [];
  for (const fields of source === undefined ? [] : rawLines(source)) {
    checkAtomCount(words.length + fields.length);
    for (const field of fields) words.push(field);
  }
  return words;
}

function readTypes(files: Files): number[] {
  const words = wordsIn(files.get('type.raw'));
  if (words.length === 0) throw new FileError('the DeePMD system has no type.raw that lists its atoms');
  return words.map((word) => {
    if (!Number.isInteger(Number(word)))
      throw new FileError(`type.raw holds ${quote(word)}, which is not the number of a type`);
    return Number(word);
  });
}

/** Types count from 0. A negative one pads a frame of a mixed system, and is no atom. */
function frameOf(
  rows: Rows,
  types: readonly number[],
  named: readonly (number | undefined)[],
  options: ReadOptions,
): ParsedStructure {
  const real = [...types.keys()].filter((atom) => types[atom] >= 0);
  const ofRealAtoms = (quantity: Quantity): Float64Array | undefined => {
    const row = rows.get(quantity);
    return row?.filter((_, at) => types[Math.floor(at / 3)] >= 0);
  };
  if (!types.every(Number.isInteger)) throw new FileError('the type of an atom is not a whole number');
  const highest = types.reduce((most, type) => Math.max(most, type));
  const elements = real.every((atom) => named[types[atom]] !== undefined)
    ? named
    : elementsOfTypes(highest + 1, options);
  const [positions, box] = [ofRealAtoms('coord') ?? [], rows.get('box')];
  if (![...positions, ...(box ?? [])].every(Number.isFinite))
    throw new FileError('a coordinate or cell vector is not a number');
  const sites = real.map((atom, site) => ({
    position: vectorAt(positions, site),
    species: pureSpecies(elements[types[atom]] ?? 0),
  }));
  const structure =
    box?.some(Boolean) === true
      ? createStructure(sites, [vectorAt(box, 0), vectorAt(box, 1), vectorAt(box, 2)], PERIODIC)
      : createStructure(sites, null, NOT_PERIODIC);
  const size = volume(structure) ?? NaN;
  return computedFrame(structure, {
    energy: rows.get('energy')?.[0],
    forces: ofRealAtoms('force'),
    stress: tensorOf(Array.from(rows.get('virial') ?? [], (part) => -part / size)),
    magneticMoments: ofRealAtoms('spin'),
  });
}

/** The path of each quantity in each set. Raw files beside sets are what those were made from. */
function setsOf(files: Files): ((quantity: Quantity) => string)[] {
  const folders = [...files.keys()]
    .flatMap((path) => /^(set\.[^/]*)\/[^/]*\.npy$/.exec(path)?.[1] ?? [])
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  if (folders.length === 0) return [(quantity) => `${quantity}.raw`];
  return [...new Set(folders)].map((folder) => (quantity) => `${folder}/${quantity}.npy`);
}

/** Returns whether all the set's files are whole. */
function* rowsOfSet(
  files: Files,
  pathOf: (quantity: Quantity) => string,
  atoms: number,
): Generator<Rows, boolean> {
  const isPeriodic = !files.has('nopbc');
  if (!files.has(pathOf('coord'))) throw new FileError(`the DeePMD system has no ${pathOf('coord')}`);
  if (isPeriodic && !files.has(pathOf('box')))
    throw new FileError(`the DeePMD system has neither ${pathOf('box')} nor a file called nopbc`);
  const widths: [Quantity, number][] = [
    ['coord', 3 * atoms],
    ['box', 9],
    ['energy', 1],
    ['force', 3 * atoms],
    ['virial', 9],
    ['spin', 3 * atoms],
    ['real_atom_types', atoms],
  ];
  const columns = widths.flatMap(([quantity, width]) => {
    const source = quantity === 'box' && !isPeriodic ? undefined : files.get(pathOf(quantity));
    return source === undefined ? [] : [{ quantity, rows: frameRows(pathOf(quantity), source, width) }];
  });
  for (;;) {
    const rows = new Map<Quantity, Float64Array>();
    const ended: Quantity[] = [];
    for (const column of columns) {
      const next = column.rows.next();
      if (next.done !== true) rows.set(column.quantity, next.value);
      else if (next.value) ended.push(column.quantity);
      else return false;
    }
    if (rows.size === 0) return true;
    if (ended.length > 0)
      throw new FileError(`${pathOf(ended[0])} has fewer frames than ${pathOf([...rows.keys()][0])}`);
    yield rows;
  }
}

function* frames(files: Files, options: ReadOptions): Generator<ParsedStructure, RunEnding> {
  const types = readTypes(files);
  const named = wordsIn(files.get('type_map.raw')).map(elementOfTypeName);
  let isCutShort = false;
  for (const pathOf of setsOf(files)) {
    const set = rowsOfSet(files, pathOf, types.length);
    let next = set.next();
    for (; next.done !== true; next = set.next())
      yield frameOf(next.value, [...(next.value.get('real_atom_types') ?? types)], named, options);
    isCutShort ||= !next.value;
  }
  return { isCutShort };
}

/** The keys of `files` are paths inside the system's folder, such as "type.raw" and "set.000/coord.npy". */
export function readDeepmd(files: Files, options: ReadOptions): Parsed {
  return { [Symbol.iterator]: () => framesOfRun(frames(files, options))[Symbol.iterator]() };
}
