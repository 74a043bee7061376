// On random weights, so that it needs no download.
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { fromVoigt, largestForce } from '../../src-main/chem/calculation.ts';
import { NOT_PERIODIC, siteCount, volume } from '../../src-main/chem/structure.ts';
import { perturb, rotate, scaleSpace, supercell, translateSites } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix, vectorAt } from '../../src-main/chem/vector.ts';
import { openDevice } from '../../src-main/compute/devices.ts';
import { tf } from '../../src-main/compute/tensorflow.ts';
import { CpuPotential } from '../../src-main/potential/cpu/cpu-potential.ts';
import { findEdges } from '../../src-main/potential/edges.ts';
import { coupling } from '../../src-main/potential/harmonics.ts';
import { readNqx } from '../../src-main/potential/nqx.ts';
import { PlainPotential } from '../../src-main/potential/plain/plain-potential.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { applyMove } from '../../src-main/simulate/freedom.ts';
import { withExactSymmetry } from '../../src-main/symmetry/exact-symmetry.ts';
import { crystal } from '../support/potentials.ts';
import { randomNqx } from '../support/random-potential.ts';
import { reorder, textbook } from '../support/structures.ts';

const model = readNqx(randomNqx());
const potential = await CpuPotential.open(model, 3);
afterAll(() => potential.close());

const rattled = (id, seed = 1) => perturb(textbook(id), new Random(seed), 0.2);
const molecule = (sites) => ({
  ...crystal(diagonalMatrix([1, 1, 1]), sites),
  lattice: null,
  pbc: NOT_PERIODIC,
});
const CASES = Object.entries({
  crystal: rattled('TiO2-rutile'),
  'left-handed crystal': scaleSpace(rattled('KMgF3-perovskite'), -1),
  'one atom and its images': crystal(
    [
      [2.4, 0.1, 0],
      [0.5, 2.6, 0],
      [0.2, -0.4, 2.3],
    ],
    'Fe .1 .2 .3',
  ),
  slab: { ...rattled('MgO-rock-salt'), pbc: [true, true, false] },
  molecule: molecule('C 0 0 0; O 1.2 .1 0; H -.6 .9 .2; H -.5 -.9 .1'),
});

function expectNear(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expect(Math.max(0, ...Array.from(actual, (value, at) => Math.abs(value - expected[at])))).toBeLessThan(
    tolerance,
  );
}

function expectSame(actual, expected, tolerance = 1e-4) {
  for (const part of ['energies', 'forces', 'stress'])
    expectNear(actual[part] ?? [], expected[part] ?? [], tolerance);
}

it('couples harmonics as e3nn does', () => {
  expect(coupling(1, 1, 2).find(({ i, j, k }) => i === 0 && j === 0 && k === 2).value).toBeCloseTo(
    -0.408248,
    6,
  );
  expect(coupling(0, 3, 3).map(({ j, k, value }) => [j - k, value.toFixed(9)])).toEqual(
    new Array(7).fill([0, '1.000000000']),
  );
});

describe.each(CASES)('a %s', (_, structure) => {
  const random = new Random(siteCount(structure));

  it('has forces and stress that are its energy’s derivatives', async () => {
    const { forces, stress } = await potential.compute(structure);
    for (const part of ['atoms', ...(stress ? ['cell'] : [])]) {
      const move = new Float64Array(forces.length + 9);
      const tensor = fromVoigt(Array.from({ length: 6 }, () => random.between(-0.3, 0.3))).flat();
      if (part === 'atoms') move.set(forces.map(() => random.between(-1, 1)));
      else move.set(tensor, forces.length);
      const [ahead, behind] = await Promise.all(
        [2e-3, -2e-3].map((size) =>
          potential.compute(
            applyMove(
              structure,
              move.map((value) => size * value),
            ),
          ),
        ),
      );
      const slope =
        part === 'atoms'
          ? -forces.reduce((sum, force, at) => sum + force * move[at], 0)
          : volume(structure) *
            fromVoigt(stress)
              .flat()
              .reduce((sum, value, at) => sum + value * tensor[at], 0);
      expect(Math.abs((ahead.energy - behind.energy) / 4e-3 - slope)).toBeLessThan(
        0.003 + 0.005 * Math.abs(slope),
      );
      if (part === 'cell' || forces.length > 3) expect(Math.abs(slope)).toBeGreaterThan(0.03);
    }
  });

  it('is the same when it is turned or its atoms are renumbered', async () => {
    const own = await potential.compute(structure);
    const turn = (subject) => rotate(subject, [1, 2, -0.5], 71);
    const turned = await potential.compute(turn(structure));
    expectNear(turned.energies, own.energies, 1e-4);
    expectNear(turned.forces, turn({ ...structure, positions: own.forces }).positions, 1e-4);
    const order = random.shuffled([...own.energies.keys()]);
    expectSame(await potential.compute(reorder(structure, order)), {
      energies: order.map((site) => own.energies[site]),
      forces: order.flatMap((site) => vectorAt(own.forces, site)),
      stress: own.stress,
    });
  });
});

it('gives a supercell, and atoms far outside the cell, the same answer', async () => {
  const structure = rattled('TiO2-rutile');
  const own = await potential.compute(structure);
  const repeated = (values) => new Array(6).fill([...values]).flat();
  expectSame(
    await potential.compute(
      supercell(structure, [
        [2, 1, 0],
        [0, 1, 0],
        [0, 1, 3],
      ]),
    ),
    {
      energies: repeated(own.energies),
      forces: repeated(own.forces),
      stress: own.stress,
    },
  );
  expectSame(
    await potential.compute(translateSites(structure, new Set([1, 4]), [40, -7, 3], 'fractional')),
    own,
  );
});

it('gives the same on one thread as on three, before and after its memory grows', async () => {
  const alone = await CpuPotential.open(model, 1);
  for (const repeats of [1, 4, 2]) {
    const structure = perturb(
      supercell(textbook('MgO-rock-salt'), diagonalMatrix([repeats, repeats, 3])),
      new Random(1),
      0.1,
    );
    expectSame(await potential.compute(structure), await alone.compute(structure), 1e-5);
  }
});

it('takes more neighbours than go back through the paths at once', async () => {
  const dense = scaleSpace(rattled('C-diamond'), 0.7);
  expect(findEdges(dense, 4.5).firstEdge[1]).toBeGreaterThan(128);
  await openDevice('cpu');
  expectSame(await potential.compute(dense), await new PlainPotential(model).compute(dense), 2e-3);
});

it('computes equivalent atoms and edges once, with the same result', async () => {
  const crystals = textbookCrystals().filter(({ structure }) =>
    structure.species.every(([{ atomicNumber }]) => atomicNumber <= 30),
  );
  expect(crystals.length).toBeGreaterThan(15);
  for (const { structure: ideal } of crystals) {
    const { structure, symmetry } = withExactSymmetry(
      perturb(rotate(ideal, [3, 1, 2], 40), new Random(1), 0.002),
    );
    expect(findEdges(structure, 4.5, symmetry).senders.length).toBeLessThan(
      findEdges(structure, 4.5).senders.length / 4,
    );
    expectSame(await potential.compute(structure, symmetry), await potential.compute(structure));
  }
});

it('gives a lone atom a finite energy and no force, and is smooth through the cutoff', async () => {
  const [apart, grazing, bound] = await Promise.all(
    [4.6, 4.499, 2].map((r) => potential.compute(molecule(`Na 0 0 0; Cl ${r} 0 0`))),
  );
  expect([Number.isFinite(apart.energy), largestForce(apart.forces)]).toEqual([true, 0]);
  expectSame(grazing, apart, 1e-5);
  expect(largestForce(bound.forces)).toBeGreaterThan(0.01);
});

it.each([
  [{ channels: [32, 16, 16, 16] }],
  [{ channels: [48, 32], layers: 2, highestDegree: 2 }],
  [{ channels: [16], layers: 4, highestDegree: 0 }],
])('agrees with its plain twin, which leaves no tensor behind, at the sizes %j', async (sizes) => {
  await openDevice('cpu');
  const [own, tensors] = [readNqx(randomNqx(sizes)), tf.memory().numTensors];
  const [fused, plain] = [await CpuPotential.open(own, 1), new PlainPotential(own)];
  const large = perturb(supercell(textbook('NaCl-rock-salt'), diagonalMatrix([2, 2, 2])), new Random(1), 0.2);
  for (const structure of [...CASES.map(([, one]) => one), large, molecule('He 0 0 0')])
    expectSame(await fused.compute(structure), await plain.compute(structure), 1e-3);
  await plain.close();
  expect(tf.memory().numTensors).toBe(tensors);
});

it.each([
  [/does not know Sr/, textbook('SrTiO3-perovskite')],
  [/atoms 1 and 2 are in the same place/, molecule('H 1 1 1; H 1 1 1')],
  [/disordered/, { ...textbook('Cu-fcc'), species: [[{ atomicNumber: 29, occupancy: 0.5 }]] }],
  [/at most 25,000 atoms/, supercell(textbook('Cu-fcc'), diagonalMatrix([19, 19, 19]))],
])('refuses with %s', async (reason, structure) => {
  await expect(potential.compute(structure)).rejects.toThrow(reason);
});

it('reads a .nqx file whatever follows it, and names what is wrong with another', () => {
  const whole = randomNqx();
  expect(readNqx(Buffer.concat([whole, Buffer.from('\n\x93NUMPY')]))).toEqual(model);
  const poisoned = Buffer.from(whole).fill(0xff, whole.length - 4);
  for (const [bytes, reason] of [
    [Buffer.alloc(0), /not a Nequix potential/],
    [Buffer.from('<html>\n'), /not a Nequix potential/],
    [whole.subarray(0, -1), /cut short/],
    [whole.subarray(0, whole.indexOf('\n') + 40), /cut short/],
    [poisoned, /not a number/],
    [randomNqx({ header: { index_weights: true } }), /index_weights/],
    [randomNqx({ header: { hidden_irreps: '32x0e + 16x1e' } }), /"32x0e \+ 16x1e"/],
    [randomNqx({ header: { radial_mlp_size: 32 } }), /array 2 is not the 8 × 32 floats/],
  ])
    expect(() => readNqx(bytes)).toThrow(reason);
});
