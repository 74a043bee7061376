import { expect, it } from 'vitest';
import { deviation, mean, sum } from '../../src-main/base/statistics.ts';
import { GIGAPASCAL } from '../../src-main/chem/calculation.ts';
import { WHOLLY_FIXED } from '../../src-main/chem/fixed-sites.ts';
import { volume } from '../../src-main/chem/structure.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { BOLTZMANN, dynamics, firstState } from '../../src-main/simulate/dynamics.ts';
import { diffusionCoefficient } from '../../src-main/simulate/motion.ts';
import { pairPotential } from '../support/classical.ts';
import { crystal, faceCentred } from '../support/potentials.ts';

const lennardJones = pairPotential(4.3, (r) => 1.6 * ((2.3 / r) ** 12 - (2.3 / r) ** 6));
const copper = supercell(crystal(faceCentred(3.62), 'Cu 0 0 0'), diagonalMatrix([2, 2, 2]));
const at = (ensemble, more = {}) => ({ ensemble, temperature: 400, pressure: 0, timeStep: 2, ...more });

async function run(conditions, steps, start = firstState(copper, conditions, 1), potential = lennardJones) {
  const moments = [];
  for await (const moment of dynamics(potential, start, conditions)) if (moments.push(moment) > steps) break;
  return moments;
}

it.each(['nve', 'nvt', 'npt'])('conserves its energy in %s, and resumes exactly', async (ensemble) => {
  const conditions = at(ensemble, { pressure: 2 });
  const whole = await run(conditions, 600);
  expect(whole[0].temperature).toBeCloseTo(400, 8);
  expect(deviation(whole.map(({ conservedEnergy }) => conservedEnergy))).toBeLessThan(
    0.01 * deviation(whole.map(({ evaluation }) => evaluation.energy)),
  );
  expect((await run(conditions, 50, structuredClone(whole[550].state))).at(-1)).toEqual(whole.at(-1));
});

it('gives the kinetic energy its canonical spread', async () => {
  const temperatures = (await run(at('nvt', { timeStep: 4 }), 12_000))
    .slice(1000)
    .map(({ temperature }) => temperature);
  expect(mean(temperatures) / 400).toBeCloseTo(1, 1);
  expect(deviation(temperatures) / (400 * Math.sqrt(2 / 21))).toBeCloseTo(1, 0.7);
});

it('holds the pressure on average', async () => {
  const moments = (await run(at('npt', { pressure: 5, timeStep: 4 }), 4000)).slice(1000);
  const pressures = moments.map(
    ({ evaluation, temperature, state }) =>
      (8 * BOLTZMANN * temperature) / volume(state.structure) - sum(evaluation.stress.slice(0, 3)) / 3,
  );
  expect(mean(pressures) / GIGAPASCAL).toBeCloseTo(5, 0);
});

it('leaves fixed atoms where they are', async () => {
  const held = { ...copper, fixed: [WHOLLY_FIXED, 0, 0, 0, 0, 0, 0, 0] };
  const { positions } = (await run(at('nvt'), 50, firstState(held, at('nvt'), 1))).at(-1).state.structure;
  expect(positions.slice(0, 3)).toEqual(copper.positions.slice(0, 3));
  expect(positions[3]).not.toBe(copper.positions[3]);
  expect(() => firstState(held, at('npt'), 1)).toThrow('without fixed atoms');
});

it('says when the time step is too long', async () => {
  await expect(run(at('nve', { temperature: 9000, timeStep: 60 }), 200)).rejects.toThrow(
    /broke down at step \d+.*shorter time step/,
  );
});

it('gives a diffusion coefficient only for atoms that wander', () => {
  const times = Array.from({ length: 100 }, (_, step) => step / 10);
  expect(
    diffusionCoefficient(
      times,
      times.map((time) => 0.3 + 1.2 * time),
    ),
  ).toBeCloseTo(2e-5, 12);
  expect(
    diffusionCoefficient(
      times,
      times.map((time) => 0.3 * Math.sin(time) ** 2),
    ),
  ).toBeNull();
});
