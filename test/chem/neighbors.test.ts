import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { countNeighbors, forEachNeighbor, minDistance } from '../../src-main/chem/neighbors.ts';
import { createStructure, NOT_PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import { rotate, supercell } from '../../src-main/chem/transforms.ts';
import { add, combineRows, diagonalMatrix, norm, subtract, vectorAt } from '../../src-main/chem/vector.ts';
import { expectClose } from '../support/numbers.ts';
import { crystalOf, randomCrystal, sitesOf, textbook } from '../support/structures.ts';

function sortedPairs(pairs) {
  return pairs.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]).flat();
}

function pairsBySearch(structure, cutoff) {
  const pairs = [];
  forEachNeighbor(structure, cutoff, (center, neighbor, distance, ...vector) =>
    pairs.push([center, neighbor, distance, norm(vector)]),
  );
  return sortedPairs(pairs);
}

function pairsByBruteForce(structure, cutoff) {
  const [as, bs, cs] = structure.pbc.map((isPeriodic) =>
    isPeriodic ? Array.from({ length: 15 }, (_, index) => index - 7) : [0],
  );
  const shifts = as.flatMap((a) =>
    bs.flatMap((b) => cs.map((c) => combineRows(structure.lattice, [a, b, c]))),
  );
  const pairs = [];
  for (const center of sitesOf(structure)) {
    for (const neighbor of sitesOf(structure)) {
      const between = subtract(
        vectorAt(structure.positions, neighbor),
        vectorAt(structure.positions, center),
      );
      const distances = shifts
        .map((shift) => norm(add(between, shift)))
        .filter((distance) => distance > 0 && distance < cutoff);
      pairs.push(...distances.map((distance) => [center, neighbor, distance, distance]));
    }
  }
  return sortedPairs(pairs);
}

const cube = (edge) => crystalOf(diagonalMatrix([edge, edge, edge]), [29], [[0, 0, 0]]);

describe('the neighbour search', () => {
  it('equals brute force for crystals, slabs, wires and molecules', () => {
    const periodicity = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 1, max: 6 }),
        periodicity,
        fc.integer({ min: 2, max: 6 }),
        (seed, sites, pbc, cutoff) => {
          const structure = randomCrystal(new Random(seed), sites, pbc);
          expectClose(pairsBySearch(structure, cutoff), pairsByBruteForce(structure, cutoff), 1e-9);
        },
      ),
    );
  });

  it('finds the shells of copper: 12, 6 and 24', () => {
    expect([3, 4, 5].map((cutoff) => countNeighbors(textbook('Cu-fcc'), cutoff) / 4)).toEqual([12, 18, 42]);
  });

  it('gives the same pairs in a cell sheared a thousandfold', () => {
    const structure = randomCrystal(new Random(3), 4);
    const [a, b, c] = structure.lattice;
    const sheared = {
      ...structure,
      lattice: [a, combineRows([a, b, c], [1000, 1, 0]), combineRows([a, b, c], [-700, 300, 1])],
    };
    expectClose(pairsBySearch(sheared, 5), pairsBySearch(structure, 5), 1e-7);
  });

  it('takes a slab whose third vector is zero', () => {
    const sheet = crystalOf(diagonalMatrix([2, 2, 0]), [6], [[0, 0, 0]], [true, true, false]);
    expect(countNeighbors(sheet, 2.9)).toBe(8);
  });

  it('leaves out a pair at exactly the cutoff, however the cell is turned', () => {
    const counts = Array.from({ length: 30 }, (_, turn) =>
      countNeighbors(rotate(cube(5), [1, 2, 3], 7 * turn), 5),
    );
    expect(new Set(counts)).toEqual(new Set([0]));
  });

  it('handles a hundred thousand atoms, and atoms far apart', () => {
    expect(countNeighbors(supercell(textbook('Cu-fcc'), diagonalMatrix([30, 30, 30])), 3)).toBe(108_000 * 12);
    const sites = [0, 1e6].map((x) => ({ position: [x, 0, 0], species: pureSpecies(2) }));
    expect(minDistance(createStructure(sites, null, NOT_PERIODIC))).toBe(1e6);
    expect(minDistance(createStructure(sites.slice(1), null, NOT_PERIODIC))).toBeNull();
  });

  it('refuses a cell in the wrong unit at once', () => {
    expect(() => countNeighbors(cube(0.004), 5)).toThrow(/ångström/);
  });
});
