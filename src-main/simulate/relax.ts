import { dotProduct } from '../base/arrays.ts';
import { counted, formatNumber } from '../base/text.ts';
import { largestForce } from '../chem/calculation.ts';
import { impossibleContact, impossibleDensity } from '../chem/contacts.ts';
import type { CrystalSymmetry } from '../chem/site-symmetry.ts';
import { siteCount, type Structure, volumePerSite } from '../chem/structure.ts';
import { applyMove, Freedom, largestPull } from './freedom.ts';
import { Lbfgs } from './lbfgs.ts';
import type { Evaluation, Potential } from './potential.ts';
import { SpringModel } from './spring-model.ts';

export interface RelaxOptions {
  readonly fixedCell?: boolean;
  /** eV/Å. It has converged when no force, and no stress times the volume of an atom, is larger. */
  readonly fmax?: number;
  readonly maxSteps?: number;
}

export const DEFAULT_FMAX = 0.05;
export const DEFAULT_MAX_STEPS = 500;

/** A structure on the way down. Step 0 is the start. */
export interface RelaxStep {
  readonly step: number;
  readonly structure: Structure;
  /** eV, for the cell. */
  readonly energy: number;
  /** What `fmax` is compared with. */
  readonly force: number;
}

export interface RelaxControls {
  /** Holds exactly at the start, and is kept. */
  readonly symmetry?: CrystalSymmetry;
  readonly onStep?: (step: RelaxStep) => void;
  readonly isStopped?: () => boolean;
}

export const STOPPED = 'the relaxation was stopped';

export type RelaxFailure = 'overlapping' | 'collapsed' | 'exploded' | 'unconverged' | 'stopped';

/** Only one that converged has an energy. `steps` counts the evaluations after the first. */
export type Relaxation = { readonly structure: Structure; readonly steps: number } & (
  | { readonly outcome: 'converged'; readonly evaluation: Evaluation }
  | { readonly outcome: RelaxFailure; readonly reason: string }
);

/** The most that one step moves an atom, in Å, and strains the cell. */
const [LONGEST_MOVE, LARGEST_STRAIN] = [0.25, 0.06];

/** eV/atom. An energy in single precision may seem to rise by this much on the way down. */
const ENERGY_NOISE = 2e-6;

/** Each failed step is shorter than half the last, so after this many nothing moves any more. */
const MOST_FAILED_STEPS = 12;

/** Å³ for each atom, and its growth. Caesium, the roomiest solid, has 115. */
const [ROOMIEST, MOST_GROWTH] = [150, 2];

function isFinite({ energy, forces, stress }: Evaluation): boolean {
  return Number.isFinite(energy) && forces.every(Number.isFinite) && (stress ?? []).every(Number.isFinite);
}

/** A potential has no hard core, so atoms that come too close may attract, and the energy then means nothing. */
function accident(start: Structure, now: Structure, centers?: number[]): [RelaxFailure, string] | undefined {
  const contact = impossibleContact(now, centers);
  if (contact !== undefined)
    return now === start
      ? ['overlapping', `${contact}, which is impossibly close; check the cell and its unit`]
      : ['collapsed', `the structure collapsed while relaxing: ${contact}`];
  const density = now === start ? impossibleDensity(start) : undefined;
  if (density !== undefined) return ['overlapping', `${density}; check the cell and its unit`];
  const [before, after] = [volumePerSite(start) ?? 0, volumePerSite(now) ?? 0];
  if (after > ROOMIEST && after > MOST_GROWTH * before)
    return [
      'exploded',
      `the structure flew apart while relaxing: its volume grew ${(after / before).toFixed(1)} times`,
    ];
  return undefined;
}

/** Goes downhill to the nearest minimum. A step that would raise the energy is taken back and shortened. */
export async function relax(
  potential: Potential,
  start: Structure,
  { fixedCell = false, fmax = DEFAULT_FMAX, maxSteps = DEFAULT_MAX_STEPS }: RelaxOptions = {},
  { symmetry, onStep, isStopped }: RelaxControls = {},
): Promise<Relaxation> {
  let [structure, steps] = [start, 0];
  const fail = (outcome: RelaxFailure, reason: string): Relaxation => ({ outcome, reason, structure, steps });
  const centers = symmetry?.orbits.map(({ sites }) => sites[0]);
  const overlap = accident(start, start, centers);
  if (overlap !== undefined) return fail(...overlap);
  let evaluation = await potential.compute(start, symmetry);
  if (!isFinite(evaluation)) return fail('exploded', 'the potential’s numbers overflow on this structure');
  let freedom = new Freedom(start, fixedCell, symmetry);
  let gradient = freedom.gradient(evaluation);
  onStep?.({ step: 0, structure, energy: evaluation.energy, force: largestPull(gradient) });

  const lbfgs = new Lbfgs();
  /** `reach` is the share of the longest step that is allowed; `boost` lengthens steps while the surface curves down. */
  let [reach, boost, failures] = [1, 1, 0];
  while (largestPull(gradient) > fmax) {
    if (isStopped?.() === true) return fail('stopped', STOPPED);
    if (steps >= maxSteps || failures > MOST_FAILED_STEPS)
      return fail(
        'unconverged',
        `the relaxation did not converge in ${counted(steps, 'step')}: a force of ${formatNumber(Number(largestPull(gradient).toPrecision(2)))} eV/Å remains`,
      );
    const springs = new SpringModel(structure, freedom);
    let proposal = freedom.allowed(lbfgs.propose(gradient, springs));
    if (!(dotProduct(proposal, gradient) < 0)) {
      lbfgs.forget();
      proposal = freedom.allowed(lbfgs.propose(gradient, springs));
    }
    const length = Math.max(
      largestForce(proposal.subarray(0, -9)) / LONGEST_MOVE,
      largestForce(proposal.subarray(-9)) / LARGEST_STRAIN,
    );
    const share = Math.min(boost, reach / length);
    const move = proposal.map((value) => value * share);
    const moved = applyMove(structure, move);
    const trial = await potential.compute(moved, symmetry);
    steps++;
    const movedFreedom = new Freedom(moved, fixedCell, symmetry);
    const movedGradient = movedFreedom.gradient(trial);
    const curvesUp =
      isFinite(trial) &&
      lbfgs.learn(
        move,
        movedGradient.map((value, at) => value - gradient[at]),
      );
    if (!isFinite(trial) || trial.energy > evaluation.energy + ENERGY_NOISE * siteCount(start)) {
      [reach, boost] = [(share * length) / 2.5, 1];
      if (++failures % 3 === 0) lbfgs.forget();
      continue;
    }
    [structure, evaluation, freedom, gradient] = [moved, trial, movedFreedom, movedGradient];
    [reach, boost, failures] = [Math.min(1, 2 * reach), curvesUp ? 1 : 2 * boost, 0];
    const mishap = accident(start, structure, centers);
    if (mishap !== undefined) return fail(...mishap);
    onStep?.({ step: steps, structure, energy: evaluation.energy, force: largestPull(gradient) });
  }
  return { outcome: 'converged', structure, steps, evaluation };
}
