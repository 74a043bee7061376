import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { countNeighbors } from '../../src-main/chem/neighbors.ts';
import { structureFacts } from '../../src-main/workbench/structure-facts.ts';
import { hasShared, NO_SHARED, sharedPath } from '../support/shared.ts';
import { readAll } from '../support/structures.ts';

const answers = hasShared ? JSON.parse(readFileSync(sharedPath('formats', 'expected.json'), 'utf8')) : {};

if (!hasShared) it.skip(`real structure files: ${NO_SHARED}`);

it.each(Object.entries(answers))('reads %s', (path, expected) => {
  const records = readAll(path, readFileSync(sharedPath('formats', path)));
  expect(records.filter((record) => 'reason' in record)).toEqual([]);
  const facts = structureFacts(records[0].structure, Infinity);
  const within = (value, tolerance) =>
    value === null ? null : expect.toSatisfy((found) => Math.abs(found - value) <= tolerance);
  const amounts = Object.entries(expected.composition).map(([symbol, amount]) => [
    symbol,
    within(amount, 1e-3 * Math.max(1, amount)),
  ]);
  expect(facts.composition).toEqual(Object.fromEntries(amounts));
  expect(facts).toMatchObject({
    sites: expected.sites,
    pbc: expected.pbc,
    ordered: expected.ordered,
    volume: within(expected.volume, 1e-4 * expected.volume),
    minDistance: within(expected.min_distance, 0.005),
  });
  if (expected.structures !== null) expect(records).toHaveLength(expected.structures);
  if (expected.last_min_distance)
    expect(structureFacts(records.at(-1).structure, 0).minDistance).toBeCloseTo(
      expected.last_min_distance,
      3,
    );
  if (expected.space_group !== null) expect(facts.spaceGroup).toBe(expected.space_group);
  if (expected.neighbors_5A !== null)
    expect(countNeighbors(records[0].structure, 5)).toBe(expected.neighbors_5A);
});
