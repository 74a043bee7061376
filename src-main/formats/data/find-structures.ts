import { attempt } from '../attempt.ts';
import type { Parsed, ParsedStructure } from '../records.ts';
import { isAseRow, readAseRow } from './ase.ts';
import { isList, isRecord } from './decode.ts';
import { isJarvisEntry, readJarvisEntry } from './jarvis.ts';
import { isOptimadeEntry, readOptimadeEntry } from './optimade.ts';
import { isPymatgen, isPymatgenEntry, readPymatgen, readPymatgenEntry } from './pymatgen.ts';

function readerOf(value: unknown): (() => ParsedStructure) | undefined {
  if (isPymatgen(value)) return () => readPymatgen(value);
  if (isPymatgenEntry(value)) return () => readPymatgenEntry(value);
  if (isAseRow(value)) return () => readAseRow(value);
  if (isJarvisEntry(value)) return () => readJarvisEntry(value);
  return isOptimadeEntry(value) ? () => readOptimadeEntry(value) : undefined;
}

/** What ASE's JSON databases and OPTIMADE's JSON Lines hold beside their structures. */
function isBookkeeping([key, value]: readonly [string, unknown]): boolean {
  if (['ids', 'nextid', 'metadata'].includes(key)) return true;
  return (
    isRecord(value) &&
    value.type !== 'structures' &&
    ['x-optimade', 'meta', 'attributes'].some((name) => name in value)
  );
}

/**
 * One structure, or a list or a map of them, perhaps under "data" or "entries". Undefined for any other data, which
 * may still be a table with a column of structures.
 */
export function findStructures(data: unknown): Parsed | undefined {
  const whole = readerOf(data);
  if (whole !== undefined) return [attempt(undefined, whole)];
  const inner = isRecord(data) && !('columns' in data) ? (data.data ?? data.entries) : undefined;
  if (inner !== undefined) return findStructures(inner);
  if (!isList(data) && !isRecord(data)) return undefined;
  const members = Object.entries(data).filter((member) => !isBookkeeping(member));
  // A record with a structure among its fields is a table's row.
  if (
    2 * members.filter(([, value]) => readerOf(value)).length <= members.length ||
    (isRecord(data) && 'structure' in data)
  )
    return undefined;
  return members.values().map(([key, value], index) =>
    attempt(isList(data) ? `item ${String(index + 1)}` : `item "${key}"`, () => {
      const parsed = (readerOf(value) ?? (() => readPymatgen(value)))();
      return isList(data) || isAseRow(value) ? parsed : { ...parsed, ownId: parsed.ownId ?? key };
    }),
  );
}
