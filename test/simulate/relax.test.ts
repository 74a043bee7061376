import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { largestForce } from '../../src-main/chem/calculation.ts';
import { cellParameters, reciprocal } from '../../src-main/chem/lattice.ts';
import { eigensystem, mapEigenvalues, product } from '../../src-main/chem/matrix.ts';
import { minDistance } from '../../src-main/chem/neighbors.ts';
import { NOT_PERIODIC, volumePerSite } from '../../src-main/chem/structure.ts';
import { perturb, scaleSpace, strain, supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix, dotRows, vectorAt } from '../../src-main/chem/vector.ts';
import { relax } from '../../src-main/simulate/relax.ts';
import { findSpaceGroup } from '../../src-main/symmetry/analysis.ts';
import { withExactSymmetry } from '../../src-main/symmetry/exact-symmetry.ts';
import { lennardJones, pairPotential, suttonChen } from '../support/classical.ts';
import { expectClose } from '../support/numbers.ts';
import { crystal } from '../support/potentials.ts';
import { textbook } from '../support/structures.ts';

const COPPER = textbook('Cu-fcc');
const cluster = (sites) => ({
  ...crystal(diagonalMatrix([1, 1, 1]), sites),
  lattice: null,
  pbc: NOT_PERIODIC,
});
const fractionsOf = (structure, site) =>
  dotRows(reciprocal(structure.lattice), vectorAt(structure.positions, site));

describe('finds the known minimum', () => {
  it('of Sutton–Chen copper, from a strained and rattled cell, downhill all the way', async () => {
    const energies = [];
    const start = perturb(strain(COPPER, [1.08, 0.95, 1.03]), new Random(1), 0.15);
    const { outcome, structure, steps } = await relax(
      suttonChen,
      start,
      { fmax: 1e-3 },
      { onStep: ({ energy }) => energies.push(energy) },
    );
    expect([outcome, findSpaceGroup(structure).number]).toEqual(['converged', 225]);
    for (const length of cellParameters(structure.lattice).lengths) expect(length).toBeCloseTo(3.61, 1);
    expect(energies.every((energy, step) => step === 0 || energy < energies[step - 1] + 1e-5)).toBe(true);
    expect(steps).toBeLessThan(25);
  });

  it('of four Lennard-Jones atoms: a tetrahedron of −6 ε', async () => {
    const { evaluation, structure } = await relax(
      lennardJones,
      cluster('Cu 0 0 0; Cu 3 0 0; Cu 1 2.4 0; Cu 1.2 1 2.9'),
      { fmax: 1e-3 },
    );
    expectClose([evaluation.energy, minDistance(structure)], [-6, 2.3 * 2 ** (1 / 6)], 1e-4);
    expect(evaluation.stress).toBeNull();
  });

  it('of a left-handed cell too', async () => {
    const [right, left] = await Promise.all(
      [1.05, -1.05].map((factor) => relax(suttonChen, scaleSpace(COPPER, factor), { fmax: 1e-3 })),
    );
    expect(volumePerSite(left.structure)).toBeCloseTo(volumePerSite(right.structure), 3);
  });
});

it('goes on while only the stress is large, unless the cell is fixed', async () => {
  const swollen = scaleSpace(COPPER, 1.05);
  const [free, held] = await Promise.all(
    [false, true].map((fixedCell) => relax(suttonChen, swollen, { fixedCell })),
  );
  expect(volumePerSite(free.structure)).toBeLessThan(0.9 * volumePerSite(swollen));
  expect([held.outcome, held.steps, held.structure.lattice]).toEqual(['converged', 0, swollen.lattice]);
});

it.each([true, false])(
  'holds fixed atoms along the cell’s own axes, with the cell fixed: %s',
  async (fixedCell) => {
    const sheared = supercell(COPPER, [
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 1],
    ]);
    const start = { ...perturb(sheared, new Random(2), 0.2), fixed: [7, 1, 6, 0] };
    const { outcome, structure, evaluation } = await relax(suttonChen, start, { fixedCell, fmax: 0.01 });
    const moved = [0, 1, 2, 3].map((site) =>
      fractionsOf(structure, site)
        .map((value, axis) => Number(Math.abs(value - fractionsOf(start, site)[axis]) > 1e-10))
        .join(''),
    );
    expect([outcome, moved]).toEqual(['converged', ['000', '011', '100', '111']]);
    expect(largestForce(evaluation.forces.subarray(9))).toBeLessThan(0.01);
    expect(largestForce(evaluation.forces)).toBeGreaterThan(0.01);
  },
);

it('stays on a symmetric saddle, which a rattled start leaves', async () => {
  const simpleCubic = supercell(
    crystal(diagonalMatrix([2.5, 2.5, 2.5]), 'Cu 0 0 0'),
    diagonalMatrix([2, 2, 1]),
  );
  const { structure, symmetry } = withExactSymmetry(perturb(simpleCubic, new Random(1), 0.002));
  const kept = await relax(lennardJones, structure, { fmax: 0.01 }, { symmetry });
  const loose = await relax(lennardJones, perturb(simpleCubic, new Random(1), 0.1), { fmax: 0.01 });
  expect(findSpaceGroup(kept.structure).number).toBe(221);
  expect(loose.evaluation.energy).toBeLessThan(kept.evaluation.energy - 4);
});

it.each([
  [
    'overlapping',
    /Cu and Cu are 0.77 Å apart, which is impossibly close/,
    lennardJones,
    scaleSpace(COPPER, 0.3),
    {},
  ],
  ['collapsed', /collapsed while relaxing: Cu and Cu/, pairPotential(5, (r) => -10 / r), COPPER, {}],
  ['exploded', /flew apart/, pairPotential(9, (r) => 10 / r), COPPER, {}],
  ['exploded', /overflow/, pairPotential(5, () => NaN), COPPER, {}],
  [
    'unconverged',
    /did not converge in 0 steps: a force of [\d.]+ eV\/Å remains/,
    suttonChen,
    scaleSpace(COPPER, 1.1),
    { maxSteps: 0 },
  ],
])('reports %s, and no energy: %s', async (outcome, reason, potential, start, options) => {
  const relaxation = await relax(potential, start, options);
  expect(relaxation).toMatchObject({ outcome, reason: expect.stringMatching(reason) });
  expect(relaxation).not.toHaveProperty('evaluation');
});

it('stops when it is told to, and keeps what it had reached', async () => {
  const seen = [];
  const controls = { onStep: ({ structure }) => seen.push(structure), isStopped: () => seen.length === 2 };
  expect(await relax(suttonChen, scaleSpace(COPPER, 1.2), {}, controls)).toMatchObject({
    outcome: 'stopped',
    structure: seen[1],
  });
});

it('takes roots of symmetric matrices, also with equal eigenvalues', () => {
  for (const matrix of [
    diagonalMatrix([4, 4, 4]),
    [
      [2, 1, 1],
      [1, 2, 1],
      [1, 1, 2],
    ],
    [
      [5, 0.3, -1],
      [0.3, 2, 0],
      [-1, 0, 9],
    ],
  ]) {
    const root = mapEigenvalues(matrix, Math.sqrt);
    expectClose(product(root, root).flat(), matrix.flat(), 1e-12);
    expect(Math.min(...eigensystem(root).values)).toBeGreaterThan(0);
  }
});
