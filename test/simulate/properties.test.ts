import { describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { mean, sum } from '../../src-main/base/statistics.ts';
import { GIGAPASCAL } from '../../src-main/chem/calculation.ts';
import { reciprocal } from '../../src-main/chem/lattice.ts';
import { fromPlainStructure, siteCount, volume } from '../../src-main/chem/structure.ts';
import { rotate } from '../../src-main/chem/transforms.ts';
import { combineRows, diagonalMatrix, norm, subtract, UNIT_VECTORS } from '../../src-main/chem/vector.ts';
import { elasticity, elasticityOfTensor } from '../../src-main/simulate/elasticity.ts';
import {
  birchMurnaghan,
  equationOfState,
  fitEquationOfState,
} from '../../src-main/simulate/equation-of-state.ts';
import { complexZeros, eigenpairs, eigenvalues } from '../../src-main/simulate/hermitian.ts';
import { bandPath } from '../../src-main/simulate/phonons/band-path.ts';
import { DynamicalMatrix } from '../../src-main/simulate/phonons/dynamical-matrix.ts';
import { displacementsFor, forceConstants } from '../../src-main/simulate/phonons/force-constants.ts';
import { frozenMode } from '../../src-main/simulate/phonons/frozen-mode.ts';
import { spectrumOf } from '../../src-main/simulate/phonons/spectrum.ts';
import { relax } from '../../src-main/simulate/relax.ts';
import { standardCells } from '../../src-main/symmetry/analysis.ts';
import { buildCrystal } from '../../src-main/symmetry/build-crystal.ts';
import { withExactSymmetry } from '../../src-main/symmetry/exact-symmetry.ts';
import { freeConstants, settingsOfGroup } from '../../src-main/symmetry/wyckoff.ts';
import { lennardJones, pairPotential, suttonChen } from '../support/classical.ts';
import { crystal, faceCentred } from '../support/potentials.ts';

async function relaxed(potential, start) {
  const { structure, symmetry } = withExactSymmetry(start);
  return (await relax(potential, structure, { fmax: 1e-5 }, { symmetry })).structure;
}

const copper = (a = 3.6) => crystal(faceCentred(a), 'Cu 0 0 0');
const simpleCubic = (a) => crystal(diagonalMatrix([a, a, a]), 'Cu 0 0 0');

/** Between nearest neighbours only, at rest 2.5 Å apart, with 2 eV/Å². */
const springs = pairPotential(3.5, (r) => (r - 2.5) ** 2);
const stiffSprings = pairPotential(3.52, (r) => (r - 2.5) ** 2);

it.each([1, 2, 7, 30])('solves a Hermitian matrix of size %i', (size) => {
  const [random, matrix] = [new Random(size), complexZeros(size * size)];
  for (let row = 0; row < size; row++)
    for (let column = 0; column <= row; column++) {
      const [real, imaginary] = [random.between(-1, 1), row === column ? 0 : random.between(-1, 1)];
      matrix.real[row * size + column] = matrix.real[column * size + row] = real;
      [matrix.imaginary[row * size + column], matrix.imaginary[column * size + row]] = [
        imaginary,
        -imaginary,
      ];
    }
  const pairs = eigenpairs(structuredClone(matrix));
  expect([...eigenvalues(structuredClone(matrix))]).toEqual(pairs.map(({ value }) => value));
  for (const { value, vector } of pairs) {
    const { real, imaginary } = vector();
    expect(Math.hypot(...real, ...imaginary)).toBeCloseTo(1, 10);
    for (let row = 0; row < size; row++) {
      const [a, b] = [matrix.real.subarray(row * size), matrix.imaginary.subarray(row * size)];
      expect(sum(real.map((part, at) => a[at] * part - b[at] * imaginary[at]))).toBeCloseTo(
        value * real[row],
        10,
      );
      expect(sum(real.map((part, at) => b[at] * part + a[at] * imaginary[at]))).toBeCloseTo(
        value * imaginary[row],
        10,
      );
    }
  }
});

describe('elasticity', () => {
  it('gives the textbook constants of springs on a face-centred lattice', async () => {
    const a = 2.5 * Math.SQRT2;
    const { tensor, stable } = await elasticity(springs, copper(a));
    const unit = 2 / a / GIGAPASCAL;
    for (const [found, expected] of [
      [tensor[0][0], 2],
      [tensor[0][1], 1],
      [tensor[3][3], 1],
      [tensor[0][3], 0],
    ])
      expect(found / unit).toBeCloseTo(expected, 1);
    expect(stable).toBe(true);
  });

  it('averages silicon’s measured constants as the handbooks do', () => {
    const tensor = [0, 1, 2, 3, 4, 5].map((i) =>
      [0, 1, 2, 3, 4, 5].map((j) => (i === j ? (i < 3 ? 165.7 : 79.6) : i < 3 && j < 3 ? 63.9 : 0)),
    );
    const found = elasticityOfTensor(tensor);
    expect([found.bulkModulus, found.shearModulus, found.youngsModulus].map(Math.round)).toEqual([
      98, 67, 163,
    ]);
    expect(found.eigenvalues.map((value) => value.toFixed(1))).toEqual([
      '101.8',
      '101.8',
      '159.2',
      '159.2',
      '159.2',
      '293.5',
    ]);
  });

  it('agrees with the equation of state, in any orientation', async () => {
    const metal = await relaxed(suttonChen, copper());
    const [own, turned] = [
      await elasticity(suttonChen, metal),
      await elasticity(suttonChen, rotate(metal, [1, 2, 3], 40)),
    ];
    const fit = await equationOfState(suttonChen, metal);
    expect(own.bulkModulus).toBeCloseTo(142, -1);
    expect(fit.bulkModulus / own.bulkModulus).toBeCloseTo(1, 1);
    expect(fit.volume).toBeCloseTo(volume(metal), 2);
    expect(turned.shearModulus / own.shearModulus).toBeCloseTo(1, 2);
  });

  it('finds that a simple cubic packing shears by itself', async () => {
    expect((await elasticity(lennardJones, await relaxed(lennardJones, simpleCubic(2.5)))).stable).toBe(
      false,
    );
  });

  it('recovers the parameters of an exact Birch–Murnaghan curve, and refuses one without a minimum', () => {
    const exact = { volume: 20, energy: -5, bulkModulus: 90, bulkModulusDerivative: 4.7 };
    const pointsAt = (volumes) => volumes.map((own) => ({ volume: own, energy: birchMurnaghan(exact, own) }));
    const fit = fitEquationOfState(pointsAt([17, 18, 19, 20.5, 22, 24]));
    for (const name of Object.keys(exact)) expect(fit[name]).toBeCloseTo(exact[name], 5);
    expect(() => fitEquationOfState(pointsAt([14, 15, 16, 17, 18, 19]))).toThrow('no minimum');
  });
});

describe('phonons', () => {
  const spectrum = async (potential, start, repeats) => {
    const { primitive, conventional, type } = standardCells(start);
    const { structure, symmetry } = withExactSymmetry(primitive);
    const constants = await forceConstants(potential, structure, diagonalMatrix(repeats), symmetry);
    return { constants, ...spectrumOf(constants, { type, conventional: conventional.lattice }) };
  };

  it('gives the textbook frequencies and heat capacity of springs on a face-centred lattice', async () => {
    const found = await spectrum(stiffSprings, copper(2.5 * Math.SQRT2), [4, 4, 4]);
    const unit = 15.633302 * Math.sqrt(2 / 63.546);
    const at = (wanted) =>
      found.dispersion.find(({ name }) => name === wanted).frequencies.map((own) => (own / unit) ** 2);
    for (const [name, squares] of [
      ['Γ', [0, 0, 0]],
      ['X', [4, 4, 8]],
      ['L', [2, 2, 8]],
    ])
      at(name).forEach((square, branch) => expect(square).toBeCloseTo(squares[branch], 2));
    expect(found).toMatchObject({ stable: true, lowestFrequency: 0 });
    const { frequencies, states } = found.densityOfStates;
    expect(sum(states) * (frequencies[1] - frequencies[0])).toBeCloseTo(3, 2);
    const [cold, [before, hot, after]] = [found.thermal[0], found.thermal.slice(-3)];
    expect(hot.heatCapacity / (3 * 8.3145)).toBeCloseTo(1, 1);
    expect((before.freeEnergy - after.freeEnergy) / 0.04).toBeCloseTo(hot.entropy, 1);
    expect(cold.freeEnergy).toBeCloseTo(
      (1.5 * 0.39903 * sum(states.map((own, place) => own * frequencies[place]))) / sum(states),
      2,
    );
  });

  it('needs one displacement on a cubic site and six on a general one, and loses nothing by it', async () => {
    const hexagonal = await relaxed(
      springs,
      buildCrystal({ spaceGroup: 'P63/mmc', cell: [2.5, 4.08], sites: ['Cu 2c'] }),
    );
    const { structure, symmetry } = withExactSymmetry(hexagonal);
    expect(displacementsFor(withExactSymmetry(copper()).symmetry.rotations, faceCentred(3.6))).toHaveLength(
      1,
    );
    expect(displacementsFor([UNIT_VECTORS], structure.lattice)).toHaveLength(6);
    const matrix = diagonalMatrix([3, 3, 2]);
    const [cut, whole] = [
      await forceConstants(stiffSprings, structure, matrix, symmetry),
      await forceConstants(stiffSprings, structure, matrix),
    ];
    expect(mean(cut.blocks.map((value, at) => Math.abs(value - whole.blocks[at])))).toBeLessThan(1e-4);
  });

  it('follows an imaginary mode to a lower structure', async () => {
    const start = await relaxed(lennardJones, simpleCubic(2.5));
    const { stable, lowestAt, constants } = await spectrum(lennardJones, start, [4, 4, 4]);
    expect(stable).toBe(false);
    const pushed = frozenMode(new DynamicalMatrix(constants), lowestAt);
    expect(siteCount(pushed)).toBe(2);
    const perAtom = async (structure) =>
      (await lennardJones.compute(structure)).energy / siteCount(structure);
    expect(await perAtom(pushed)).toBeLessThan(await perAtom(fromPlainStructure(constants.primitive)));
  });

  it.each([2, 10, 12, 47, 38, 65, 69, 71, 123, 139, 166, 191, 221, 225, 229])(
    'keeps the path of group %i on the zone’s boundary',
    (group) => {
      const [random, [setting]] = [new Random(group), settingsOfGroup(String(group))];
      for (let draw = 0; draw < 25; draw++) {
        const cell = freeConstants(setting).map((name) =>
          name.length === 1 ? random.between(5, 14) : random.between(92, 112),
        );
        const sites = ['Cu 0 0 0', 'O 0.137 0.311 0.423'];
        const { primitive, conventional, type } = standardCells(
          buildCrystal({ spaceGroup: String(group), cell, sites }),
        );
        const others = Array.from({ length: 343 }, (_, code) =>
          combineRows(
            reciprocal(primitive.lattice),
            [0, 1, 2].map((axis) => (Math.floor(code / 7 ** axis) % 7) - 3),
          ),
        ).filter((point) => norm(point) > 0);
        for (const { name, waveVector } of bandPath({ type, conventional: conventional.lattice }).flat()) {
          const distances = others.map((point) =>
            Math.abs(norm(subtract(waveVector, point)) - norm(waveVector)),
          );
          expect(name === 'Γ' ? norm(waveVector) : Math.min(...distances), `${type} ${name}`).toBeLessThan(
            1e-9,
          );
        }
      }
    },
  );
});
