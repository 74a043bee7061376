import { FileError, quote } from '../../base/errors.ts';
import { siteCount } from '../../chem/structure.ts';
import type { ByteSource } from '../byte-source.ts';
import { computedFrame, tensorOf } from '../calculation-labels.ts';
import { numberArray } from '../data/ase-arrays.ts';
import { readAseRow } from '../data/ase.ts';
import { decodeData } from '../data/decode.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { framesOfRun, type RunEnding } from '../runs.ts';
import { type UlmItem, ulmItems, ulmTag } from './ulm.ts';

const TAG = 'ASE-Trajectory';

export function looksLikeAseTrajectory(bytes: Uint8Array): boolean {
  return ulmTag(bytes) !== undefined;
}

/** What a frame leaves out if it is as in the first. */
interface Header {
  readonly numbers: unknown;
  readonly pbc: unknown;
  readonly constraints: unknown;
}

function headerOf(item: UlmItem): Header {
  const constraints = item.get('constraints');
  return {
    numbers: item.get('numbers'),
    pbc: item.get('pbc'),
    constraints: typeof constraints === 'string' ? decodeData(Buffer.from(constraints)) : constraints,
  };
}

function frameOf(item: UlmItem, header: Header): ParsedStructure {
  const results = item.child('calculator');
  const list = (name: string): number[] | undefined => numberArray.safeParse(results.get(name)).data;
  const scalar = (name: string): number | undefined => {
    const value = results.get(name);
    return typeof value === 'number' ? value : list(name)?.at(0);
  };
  const row = readAseRow({
    ...header,
    positions: item.get('positions'),
    cell: item.get('cell'),
    info: item.get('info'),
    initial_magmoms: item.get('magmoms'),
    initial_charges: item.get('charges'),
    charges: results.get('charges'),
    magmom: scalar('magmom'),
  });
  const numbers = numberArray.parse(header.numbers);
  const bySite = (name: string, widths: readonly number[]): Float64Array | undefined => {
    const values = list(name) ?? [];
    const width = values.length / numbers.length;
    if (!widths.includes(width)) return undefined;
    const hasDummies = siteCount(row.structure) < numbers.length;
    return Float64Array.from(
      hasDummies ? values.filter((_, at) => numbers[Math.floor(at / width)] > 0) : values,
    );
  };
  const computed = computedFrame(row.structure, {
    energy: scalar('energy'),
    freeEnergy: scalar('free_energy'),
    forces: bySite('forces', [3]),
    stress: tensorOf(list('stress') ?? []),
    magneticMoments: bySite('magmoms', [1, 3]),
  });
  return {
    ...row,
    labels: new Map([...row.labels, ...computed.labels]),
    units: new Map([...(row.units ?? []), ...(computed.units ?? [])]),
    siteLabels: new Map([...(row.siteLabels ?? []), ...(computed.siteLabels ?? [])]),
  };
}

function* frames(source: ByteSource): Generator<ParsedStructure, RunEnding> {
  const tag = ulmTag(source.slice(0, 24));
  if (tag !== TAG && source.size >= 24)
    throw new FileError(`this file of ASE's holds ${quote(tag ?? '')}, not a trajectory`);
  const items = ulmItems(source);
  let first: Header | undefined;
  for (;;) {
    const { done, value: item } = items.next();
    if (done === true) return { isCutShort: !item };
    const header = first === undefined || 'numbers.' in item.data ? headerOf(item) : first;
    first ??= header;
    yield frameOf(item, header);
  }
}

export function readAseTrajectory(source: ByteSource): Parsed {
  return { [Symbol.iterator]: () => framesOfRun(frames(source))[Symbol.iterator]() };
}
