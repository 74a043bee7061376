import { FileError, quote } from '../../base/errors.ts';
import { atomicNumberOf } from '../../chem/elements.ts';
import { createStructure, pureSpecies } from '../../chem/structure.ts';
import { add, combineRows, mapRows, scale, type Vec3, vectorOf } from '../../chem/vector.ts';
import { computedFrame } from '../calculation-labels.ts';
import { detached } from '../line-scanner.ts';
import { parseField } from '../numbers.ts';
import type { ReadOptions } from '../read-options.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import { isBlank, type Text } from '../text.ts';
import { elementOfTypeName } from '../type-names.ts';
import { elementsByType, type TypeEvidence } from './atom-types.ts';
import { type Snapshot, snapshots } from './dump-snapshots.ts';
import { type UnitStyle, unitStyleOf } from './unit-styles.ts';

export const FORCES_WITHOUT_UNITS =
  'Left out the forces, because the dump does not state its units; name them, as in --lammps-units metal.';

const TIME_UNIT = new Map([['time', 'fs']]);

/** Columns that become the structure, its forces or its charges. The others are kept as they are written. */
const KNOWN_COLUMN = /^(?:id|type|typelabel|element|mass|q|proc|procp1|[xyz]s?u?|[if][xyz])$/;

export function looksLikeLammpsDump(head: readonly string[]): boolean {
  return /^\s*ITEM:\s+(?:TIMESTEP|TIME|UNITS|NUMBER OF ATOMS)\b/.test(
    head.find((line) => !isBlank(line)) ?? '',
  );
}

/** A snapshot's columns, in the order of the atoms' ids. */
class AtomTable {
  private readonly snapshot: Snapshot;
  private readonly order: number[];

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
    this.order = [...snapshot.rows.keys()];
    const ids = this.numbers('id');
    if (ids !== undefined) this.order.sort((a, b) => ids[a] - ids[b]);
  }

  words(name: string): string[] | undefined {
    const column = this.snapshot.columns.indexOf(name);
    return column < 0 ? undefined : this.order.map((row) => this.snapshot.rows[row][column]);
  }

  /** NaN for what is not a number. */
  values(name: string): Float64Array | undefined {
    const words = this.words(name);
    return words && new Float64Array(words.map((word) => parseField(word) ?? NaN));
  }

  numbers(name: string): Float64Array | undefined {
    const values = this.values(name);
    const bad = values?.findIndex(Number.isNaN) ?? -1;
    if (bad < 0) return values;
    const word = quote(this.words(name)?.[bad] ?? '');
    throw new FileError(
      `the column ${name} holds ${word}, which is not a number`,
      this.snapshot.line + this.order[bad],
    );
  }

  /** `names` has a * for the axis. */
  vectors(names: string, read: 'numbers' | 'values' = 'numbers'): ((atom: number) => Vec3) | undefined {
    const [x, y, z] = ['x', 'y', 'z'].map((axis) => this[read](names.replace('*', axis)));
    return x && y && z && ((atom) => [x[atom], y[atom], z[atom]]);
  }
}

/** In the dump's units. Scaled positions count from the box's corner, and the others stay as they are written. */
function positionsIn(table: AtomTable, { box, pbc }: Snapshot): (atom: number) => Vec3 {
  for (const suffix of ['', 's', 'u', 'su']) {
    const written = table.vectors(`*${suffix}`);
    if (written === undefined) continue;
    const images = suffix.endsWith('u') ? undefined : table.vectors('i*');
    return (atom) => {
      const position = suffix.startsWith('s') ? combineRows(box, written(atom)) : written(atom);
      const image = images?.(atom);
      return image
        ? add(
            position,
            combineRows(
              box,
              vectorOf((axis) => (pbc[axis] ? image[axis] : 0)),
            ),
          )
        : position;
    };
  }
  throw new FileError('the dump has no columns for the positions along x, y and z');
}

function elementsIn(table: AtomTable, units: UnitStyle, options: ReadOptions): number[] {
  const [symbols, types] = [table.words('element'), table.values('type')];
  const hasTypes = types?.every((type) => Number.isInteger(type) && type >= 1) === true;
  const names = symbols ?? table.words('typelabel') ?? (hasTypes ? undefined : table.words('type'));
  const elementOf = (name: string): number | undefined =>
    (symbols && atomicNumberOf(name)) ?? elementOfTypeName(name);
  if (!hasTypes) {
    if (names === undefined) throw new FileError('the dump has no column of types or elements');
    return names.map((name) => {
      const number = elementOf(name);
      if (number === undefined)
        throw new FileError(`${quote(name)} is neither an element nor a numeric type`);
      return number;
    });
  }
  // Until dump_modify names the elements, LAMMPS calls every type carbon.
  const isDefault = symbols?.every((symbol) => symbol === 'C') === true && new Set(types).size > 1;
  const masses = table.values('mass');
  if (symbols && !isDefault && (options.elements ?? []).length === 0) {
    const numbers = symbols.flatMap((symbol) => elementOf(symbol) ?? []);
    if (numbers.length === symbols.length) return numbers;
  }
  const evidence = new Map<number, TypeEvidence>();
  for (const [atom, type] of types.entries())
    if (!evidence.has(type))
      evidence.set(type, {
        mass: masses && units.mass * masses[atom],
        name: isDefault ? undefined : names?.[atom],
      });
  const elements = elementsByType(evidence, options);
  return Array.from(types, (type) => elements.get(type) ?? 0);
}

function frameOf(snapshot: Snapshot, options: ReadOptions): ParsedStructure {
  const { box, pbc, columns, time, timestep } = snapshot;
  const [table, units] = [new AtomTable(snapshot), unitStyleOf(snapshot.units, options)];
  const [positionOf, forceOn] = [positionsIn(table, snapshot), table.vectors('f*', 'values')];
  const sites = elementsIn(table, units, options).map((number, atom) => ({
    position: scale(positionOf(atom), units.length),
    species: pureSpecies(number),
  }));
  const { force } = units;
  const forces =
    forceOn && force !== undefined
      ? new Float64Array(sites.flatMap((_, atom) => scale(forceOn(atom), force)))
      : undefined;
  const frame = computedFrame(
    createStructure(
      sites,
      mapRows(box, (row) => scale(row, units.length)),
      pbc,
    ),
    { forces, method: { code: 'LAMMPS' } },
    forceOn && !forces ? [FORCES_WITHOUT_UNITS] : [],
  );
  const [labels, siteLabels] = [new Map(frame.labels), new Map(frame.siteLabels)];
  if (timestep !== undefined) labels.set('timestep', timestep);
  if (time !== undefined && units.time !== undefined) labels.set('time', time * units.time);
  const charges = table.values('q')?.map((charge) => charge * units.charge);
  if (charges !== undefined) siteLabels.set('charges', charges);
  for (const name of columns) {
    const values = KNOWN_COLUMN.test(name) ? undefined : table.values(name);
    if (values !== undefined) siteLabels.set(detached(name), values);
  }
  return { ...frame, labels, units: TIME_UNIT, siteLabels };
}

function* frames(text: Text, options: ReadOptions): Generator<ParsedStructure, RunEnding> {
  const all = snapshots(text);
  for (;;) {
    const next = all.next();
    if (next.done === true) return { isCutShort: !next.value };
    yield frameOf(next.value, options);
  }
}

export function readLammpsDump(text: Text, options: ReadOptions): Parsed {
  return framesOfRun(frames(text, options));
}
