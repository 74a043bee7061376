import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { forEachNeighbor } from '../../src-main/chem/neighbors.ts';
import { speciesAt } from '../../src-main/chem/structure.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { createWriter } from '../../src-main/formats/write/export-formats.ts';
import { rockSaltCif } from '../support/files.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { crystalOf, randomCrystal, readAll, readOne, textbook } from '../support/structures.ts';

function written(format, records, columns = [{ name: 'gap', unit: 'eV' }]) {
  const writer = createWriter(format, 'set', columns);
  const pieces = records.flatMap((record) => writer.add({ labels: new Map(), warnings: [], ...record }));
  return [...pieces, ...(writer.finish?.() ?? [])];
}

/** The same for any cell, orientation and order of the sites. */
function shapeOf(structure) {
  const sums = {};
  forEachNeighbor(structure, 5, (from, to, distance) => {
    const pair = JSON.stringify([speciesAt(structure, from), speciesAt(structure, to)]);
    sums[pair] = (sums[pair] ?? 0) + (5 - distance);
  });
  return sums;
}

function expectSameShape(read, structure) {
  const entries = Object.entries(shapeOf(structure)).map(([pair, total]) => [pair, expect.closeTo(total, 5)]);
  expect(shapeOf(read)).toEqual(Object.fromEntries(entries));
  expect(read.pbc).toEqual(structure.pbc);
}

const note = fc
  .stringMatching(/^[a-zé][ -~éλ]{0,12}[!é]$/)
  .filter((text) => !(text.includes("'") && text.includes('" ')));

it.each(['cif', 'extxyz', 'poscar', 'json', 'ase-db'])('reads what it wrote as %s', (format) => {
  const holdsSlabs = !['cif', 'poscar'].includes(format);
  const pbc = holdsSlabs ? fc.tuple(fc.constant(true), fc.boolean(), fc.boolean()) : fc.constant(undefined);
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 6 }),
      pbc,
      fc.double({ min: -1e9, max: 1e9, noNaN: true }),
      note,
      (seed, sites, repeats, gap, text) => {
        const structure = randomCrystal(new Random(seed), sites, repeats);
        const labels = new Map([
          ['gap', gap + 0],
          ['note', text],
        ]);
        const [{ name, content }] = written(format, [{ id: 'a-1', structure, labels }]);
        const record = readOne(name, content);
        expectSameShape(record.structure, structure);
        expect(record.id).toBe('a-1');
        if (format !== 'poscar')
          expect(Object.fromEntries(record.labels)).toEqual(Object.fromEntries(labels));
      },
    ),
  );
});

it('keeps shared sites where the format can, and refuses where it cannot', () => {
  const cif = rockSaltCif().replace(
    '_z\nNa1 0 0 0\nCl1 0.5 0.5 0.5',
    '_z\n_atom_site_occupancy\nNa1 0 0 0 .5\nK1 0 0 0 .25',
  );
  const record = readOne('mixed.cif', cif);
  for (const format of ['cif', 'json']) {
    const [{ name, content }] = written(format, [record]);
    expectSameShape(readOne(name, content).structure, record.structure);
  }
  for (const format of ['extxyz', 'poscar', 'ase-db', 'xtb', 'ams'])
    expect(() => written(format, [record])).toThrow('shared or partly empty');
});

it('writes xtb in bohr and AMS in ångström, with a slab turned into the xy plane', () => {
  const structure = crystalOf(
    [
      [0, 3, 0],
      [0, 0, 4],
      [9, 0, 0],
    ],
    [6],
    [[0.5, 0, 0]],
    [true, true, false],
  );
  const wordsOf = (format) =>
    written(format, [{ id: 'a', structure }])[0]
      .content.trim()
      .split(/\s+/)
      .map((word) => (/\d/.test(word) ? Number(Number(word).toFixed(3)) : word))
      .join(' ');
  expect(wordsOf('xtb')).toBe('$coord 2.835 0 0 c $periodic 2 $lattice 5.669 0 0 7.559 $end');
  expect(wordsOf('ams')).toBe('System Atoms C 1.5 0 0 End Lattice 3 0 0 0 4 0 End End');
});

describe('users’ text', () => {
  const records = ['=1+1', '../up', 'CON', 'a', 'A'].map((id) => ({
    id,
    structure: textbook('Al-fcc'),
    labels: new Map([['gap', -1]]),
  }));

  it('stays text in a spreadsheet', () => {
    const text = written('csv', records)
      .map(({ content }) => content)
      .join('');
    expect(parse(text, { bom: true }).slice(0, 2)).toEqual([
      ['id', 'formula', 'sites', 'gap (eV)'],
      ["'=1+1", 'Al', '4', '-1'],
    ]);
  });

  it('makes file names that are safe and differ', () => {
    const names = written('id-prop', records).map(({ name }) => name);
    expect(names).toEqual(['_1+1.cif', '_.._up.cif', '_CON.cif', 'a.cif', 'A_2.cif', 'id_prop.csv']);
  });
});

describe.skipIf(!hasShared)('a real file', () => {
  const paths = hasShared
    ? Object.keys(JSON.parse(readFileSync(sharedPath('formats', 'expected.json'), 'utf8')))
    : [];
  const files = paths
    .map((path) => ({ path, bytes: readFileSync(sharedPath('formats', path)) }))
    .filter(({ path }) => !path.endsWith('.gz'));
  const kindOf = ({ path }) => path.replace(/\/.*?(\.\w+)?$/, '$1');
  const smallest = Object.entries(Object.groupBy(files, kindOf)).map(([kind, own]) => [
    kind,
    own.sort((a, b) => a.bytes.length - b.bytes.length)[0],
  ]);

  it('is known by its content alone', () => {
    const summaryOf = (name, bytes) =>
      readAll(name, bytes).map(({ structure, reason }) => reason ?? structure);
    for (const { path, bytes } of files.filter(({ bytes: own }) => own.length < 2e5))
      expect(summaryOf('unnamed', bytes), path).toEqual(summaryOf(path, bytes));
  });

  it.each(smallest)(
    'of the kind %s gives structures or reasons however it is damaged',
    (_, { path, bytes }) => {
      const place = fc
        .double({ min: 0, max: 1, noNaN: true })
        .map((share) => Math.floor(share * bytes.length));
      const junk = fc.constantFrom('', '\n', ' ', '-', '1e999', 'NaN', '"', '{', '$$$$\n', '0', 'Xx');
      fc.assert(
        fc.property(
          fc.oneof(place, fc.nat(bytes.length)),
          fc.oneof(fc.nat(80), fc.constant(bytes.length)),
          junk,
          (from, length, text) => {
            const damaged = Buffer.concat([
              bytes.subarray(0, from),
              Buffer.from(text),
              bytes.subarray(from + length),
            ]);
            const results = readAll(path, damaged);
            expect(results).not.toEqual([]);
            for (const result of results) {
              if (isFailure(result))
                expect(result.reason).not.toMatch(/undefined|is not a function|Cannot read/);
              else expect(result.structure.positions.every(Number.isFinite)).toBe(true);
            }
          },
        ),
        { numRuns: 60 },
      );
    },
  );
});
