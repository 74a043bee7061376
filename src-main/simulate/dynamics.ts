// Molecular dynamics by velocity Verlet. At constant pressure the cell keeps its shape, and its volume follows
// Martyna, Tobias and Klein (J. Chem. Phys. 101, 4177, 1994). Units are Å, fs, amu and eV.
import { UserError } from '../base/errors.ts';
import { Random } from '../base/random.ts';
import { sum } from '../base/statistics.ts';
import { GIGAPASCAL } from '../chem/calculation.ts';
import { impossibleContact } from '../chem/contacts.ts';
import { isFixedAlong } from '../chem/fixed-sites.ts';
import { siteMasses } from '../chem/masses.ts';
import { crystalLattice, siteCount, type Structure, volume } from '../chem/structure.ts';
import { AXES, mapRows, scale } from '../chem/vector.ts';
import { Freedom } from './freedom.ts';
import type { Evaluation, Potential } from './potential.ts';
import { CHAIN_AT_REST, type ChainState, Thermostat } from './thermostat.ts';

export const ENSEMBLES = ['nve', 'nvt', 'npt'] as const;

export interface Conditions {
  readonly ensemble: (typeof ENSEMBLES)[number];
  /** K. At constant energy it is that of the first velocities. */
  readonly temperature: number;
  /** GPa */
  readonly pressure: number;
  /** fs */
  readonly timeStep: number;
}

/** All that the next step depends on. */
export interface DynamicsState {
  readonly step: number;
  readonly structure: Structure;
  /** Å/fs, [sites, 3] */
  readonly velocities: Float64Array;
  readonly thermostat: ChainState;
  /** How fast the logarithm of the cell's edges grows, and the chain that keeps that motion warm. */
  readonly strainRate: number;
  readonly barostat: ChainState;
}

export interface Moment {
  readonly state: DynamicsState;
  readonly evaluation: Evaluation;
  /** K */
  readonly temperature: number;
  /** eV. The total energy, with that of the thermostat and the barostat. */
  readonly conservedEnergy: number;
}

/** eV/K */
export const BOLTZMANN = 8.617333262e-5;

/** Å/fs² for each eV/(Å amu). */
const ACCELERATION = 0.00964853321;

/** In steps. */
const [THERMOSTAT_PERIOD, BAROSTAT_PERIOD] = [100, 1000];

/** Å in one step. An atom that moves farther has met a force that the step cannot follow. */
const LONGEST_STRIDE = 1;

/** Without fixed atoms, the centre of mass stays at rest. */
export function degreesOfFreedom({ fixed, positions }: Structure): number {
  const held = fixed && sum(fixed.map((mask) => AXES.filter((axis) => isFixedAlong(mask, axis)).length));
  return positions.length - (held ?? 3);
}

function withoutFixedParts(structure: Structure, vectors: Float64Array): Float64Array {
  if (structure.fixed === undefined) return vectors;
  const move = new Float64Array(vectors.length + 9);
  move.set(vectors);
  return new Freedom(structure, true).hold(move).slice(0, -9);
}

function kineticEnergy(masses: Float64Array, velocities: Float64Array): number {
  return sum(velocities.map((part, at) => masses[Math.floor(at / 3)] * part ** 2)) / (2 * ACCELERATION);
}

/** With velocities from Maxwell's distribution, scaled to the very temperature. */
export function firstState(
  structure: Structure,
  { ensemble, temperature }: Conditions,
  seed: number,
): DynamicsState {
  if (degreesOfFreedom(structure) < 1)
    throw new UserError('dynamics needs atoms that can move against each other');
  if (ensemble === 'npt' && (crystalLattice(structure) === null || structure.fixed))
    throw new UserError('constant pressure needs a crystal without fixed atoms');
  const [random, masses] = [new Random(seed), siteMasses(structure)];
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const drawn = structure.positions.map((_, at) => normal() / Math.sqrt(masses[Math.floor(at / 3)]));
  const drift = AXES.map(
    (axis) => sum(masses.map((mass, site) => mass * drawn[3 * site + axis])) / sum(masses),
  );
  const free = structure.fixed
    ? withoutFixedParts(structure, drawn)
    : drawn.map((part, at) => part - drift[at % 3]);
  const wanted = (degreesOfFreedom(structure) * BOLTZMANN * temperature) / 2;
  const factor = Math.sqrt(wanted / kineticEnergy(masses, free));
  const velocities = free.map((part) => part * factor);
  return {
    step: 0,
    structure,
    velocities,
    thermostat: CHAIN_AT_REST,
    strainRate: 0,
    barostat: CHAIN_AT_REST,
  };
}

function sinhc(x: number): number {
  return x === 0 ? 1 : Math.sinh(x) / x;
}

/** Yields the `start`, and then every step, without end. Starting from any of its states gives the same steps again. */
export async function* dynamics(
  potential: Potential,
  start: DynamicsState,
  { ensemble, temperature, pressure, timeStep }: Conditions,
): AsyncGenerator<Moment, never> {
  let { step, structure, velocities, strainRate } = start;
  const [masses, freedom, kT] = [siteMasses(structure), degreesOfFreedom(structure), BOLTZMANN * temperature];
  const thermostat = new Thermostat(start.thermostat, freedom, kT, THERMOSTAT_PERIOD * timeStep);
  const barostat = new Thermostat(start.barostat, 1, kT, BAROSTAT_PERIOD * timeStep);
  const pistonMass = (freedom + 3) * kT * (BAROSTAT_PERIOD * timeStep) ** 2;
  const [half, coupling, load] = [
    timeStep / 2,
    1 + 3 / freedom,
    ensemble === 'npt' ? pressure * GIGAPASCAL : 0,
  ];
  let evaluation = await potential.compute(structure);

  const pistonEnergy = (): number => (pistonMass * strainRate ** 2) / 2;
  const exchangeHeat = (): void => {
    if (ensemble === 'nve') return;
    const factor = thermostat.advance(kineticEnergy(masses, velocities), half);
    velocities = velocities.map((part) => part * factor);
    if (ensemble === 'npt') strainRate *= barostat.advance(pistonEnergy(), half);
  };
  const pushPiston = (): void => {
    if (ensemble !== 'npt') return;
    const tension = sum(evaluation.stress?.slice(0, 3) ?? []) + 3 * load;
    const push = 2 * coupling * kineticEnergy(masses, velocities) - (volume(structure) ?? 0) * tension;
    strainRate += (half * push) / pistonMass;
  };
  const kick = (): void => {
    const [forces, drag] = [
      withoutFixedParts(structure, evaluation.forces),
      (coupling * strainRate * half) / 2,
    ];
    const [kept, gained] = [Math.exp(-2 * drag), half * ACCELERATION * Math.exp(-drag) * sinhc(drag)];
    velocities = velocities.map(
      (part, at) => kept * part + (gained * forces[at]) / masses[Math.floor(at / 3)],
    );
  };
  const drift = (): void => {
    const growth = Math.exp(strainRate * timeStep);
    const time = timeStep * Math.exp(strainRate * half) * sinhc(strainRate * half);
    structure = {
      ...structure,
      positions: structure.positions.map((part, at) => growth * part + time * velocities[at]),
      lattice: structure.lattice && mapRows(structure.lattice, (row) => scale(row, growth)),
    };
  };

  for (; ; step++) {
    const kinetic = kineticEnergy(masses, velocities);
    const baths = thermostat.energy + barostat.energy + pistonEnergy() + load * (volume(structure) ?? 0);
    yield {
      state: {
        step,
        structure,
        velocities,
        strainRate,
        thermostat: thermostat.state,
        barostat: barostat.state,
      },
      evaluation,
      temperature: (2 * kinetic) / (freedom * BOLTZMANN),
      conservedEnergy: evaluation.energy + kinetic + baths,
    };
    exchangeHeat();
    pushPiston();
    kick();
    const isTooFast = !velocities.every((part) => Math.abs(part) * timeStep < LONGEST_STRIDE);
    const mishap = isTooFast ? 'atoms flew off' : impossibleContact(structure);
    if (mishap !== undefined)
      throw new UserError(
        `the run of ${siteCount(structure)} atoms broke down at step ${step}, where ${mishap}; try a shorter time step, or relax first`,
      );
    drift();
    evaluation = await potential.compute(structure);
    kick();
    pushPiston();
    exchangeHeat();
  }
}
