import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { volume } from '../../src-main/chem/structure.ts';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { structureFacts } from '../../src-main/workbench/structure-facts.ts';
import { hasShared, NO_SHARED, sharedPath } from '../support/shared.ts';

const answers = hasShared
  ? JSON.parse(readFileSync(sharedPath('calculations', 'expected.json'), 'utf8'))
  : {};

if (!hasShared) it.skip(`real inputs and outputs of simulation codes: ${NO_SHARED}`);

/** Codes differ in their constants. */
const within = (value, floor = 1e-7) =>
  expect.toSatisfy((found) => Math.abs(found - value) <= floor + 1e-4 * Math.abs(value), `near ${value}`);

const STAND_INS = { H: 1, He: 2, Li: 3, Be: 4 };

it.each(Object.entries(answers))('reads %s', async (path, expected) => {
  const read = (options) => Array.fromAsync(readFiles([sharedPath('calculations', path)], options));
  const types = Object.entries(expected.types ?? {});
  if (types.length > 0) expect(await read()).toMatchObject([{ types: types.length }]);
  const frames = await read(types.length > 0 ? { elements: Object.values(STAND_INS) } : {});
  expect(frames.filter((frame) => 'reason' in frame)).toEqual([]);
  if (expected.frames !== null) expect(frames).toHaveLength(expected.frames);

  const last = frames.at(-1);
  const { composition, sites, pbc } = structureFacts(last.structure, 0);
  const amounts = expected.composition
    ? Object.entries(expected.composition)
    : types.map(([type, count]) => [Object.keys(STAND_INS)[type - 1], count]);
  expect(composition).toEqual(Object.fromEntries(amounts.map(([symbol, count]) => [symbol, within(count)])));
  expect([sites, pbc]).toEqual([expected.atoms, expected.pbc]);
  expect(volume(last.structure)).toEqual(expected.volume && within(expected.volume));

  const { energy, freeEnergy, forces, stress } = computedValuesOf(last);
  const found = {
    energy,
    free_energy: freeEnergy,
    enthalpy: last.labels.get('enthalpy'),
    force0: forces && [...forces.subarray(0, 3)],
    stress,
  };
  for (const [name, value] of Object.entries(found)) {
    const wanted = expected[name];
    if (wanted === undefined || wanted === null) continue;
    expect(value, name).toEqual(Array.isArray(wanted) ? wanted.map((part) => within(part)) : within(wanted));
  }
  for (const [name, value] of Object.entries(expected.labels ?? {}))
    expect(String(name === 'jid' ? (last.labels.get(name) ?? last.id) : last.labels.get(name))).toBe(
      String(value),
    );
});
