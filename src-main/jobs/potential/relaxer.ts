// What is done with a potential, in the thread that holds it.
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { indexOfLargest } from '../../base/statistics.ts';
import { counted } from '../../base/text.ts';
import { formulaOf } from '../../chem/composition.ts';
import { impossibleContact, lonelyAtom } from '../../chem/contacts.ts';
import { randomOrderings } from '../../chem/ordering.ts';
import { overfullSites } from '../../chem/structure-checks.ts';
import {
  crystalLattice,
  isOrdered,
  siteCount,
  type Structure,
  toPlainStructure,
  volumePerSite,
} from '../../chem/structure.ts';
import { perturb } from '../../chem/transforms.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import type { PotentialSizes } from '../../potential/architecture.ts';
import { checkElements } from '../../potential/elements.ts';
import { applyMove, Freedom } from '../../simulate/freedom.ts';
import type { Evaluation, Potential } from '../../simulate/potential.ts';
import {
  DEFAULT_FMAX,
  DEFAULT_MAX_STEPS,
  relax,
  type Relaxation,
  type RelaxControls,
  STOPPED,
} from '../../simulate/relax.ts';
import type { RelaxedRecord, Settled } from '../../stability/assessment.ts';
import { findSpaceGroup, MOST_SITES_FOR_SYMMETRY } from '../../symmetry/analysis.ts';
import { EXACT, withExactSymmetry } from '../../symmetry/exact-symmetry.ts';

export const relaxRequestSchema = z.object({
  fixedCell: z.boolean().default(false),
  /** Single precision cannot promise less than the least. */
  fmax: z.number().min(1e-4).max(10).default(DEFAULT_FMAX),
  maxSteps: z.int().min(0).max(100_000).default(DEFAULT_MAX_STEPS),
  /** Moves the atoms at random first, so that they can leave a symmetric saddle. */
  shake: z.boolean().default(false),
  seed: z.int().default(0),
});

export type RelaxRequest = z.output<typeof relaxRequestSchema>;
export type Watcher = Omit<RelaxControls, 'symmetry'>;

export type Relaxed = Relaxation & {
  readonly spaceGroup: RelaxedRecord['spaceGroup'];
};

/** Å */
const SHAKE = 0.1;

/** eV/Å. The intervals were sized at this threshold. */
const VERDICT_FMAX = 0.02;

const ORDERINGS = 12;

/** The volume may change by this factor before the relaxed crystal is hardly the one that was given. */
const LARGE_CHANGE = 1.3;

function shaken(structure: Structure, seed: number): Structure {
  const move = new Float64Array(structure.positions.length + 9);
  move.set(
    perturb(structure, new Random(seed), SHAKE).positions.map((value, at) => value - structure.positions[at]),
  );
  return applyMove(structure, new Freedom(structure, true).hold(move));
}

export class Relaxer {
  readonly potential: Potential;
  /** How many structures it works on at once. */
  readonly size = 1;
  private readonly sizes: PotentialSizes;

  constructor(potential: Potential, sizes: PotentialSizes) {
    [this.potential, this.sizes] = [potential, sizes];
  }

  async compute(given: Structure): Promise<Evaluation> {
    const structure = withGeometry(given);
    const exact = withExactSymmetry(structure, EXACT);
    const evaluation = await this.potential.compute(exact?.structure ?? structure, exact?.symmetry);
    if (!Number.isFinite(evaluation.energy) || !evaluation.forces.every(Number.isFinite))
      throw new UserError('the potential’s numbers overflow on this structure');
    return evaluation;
  }

  async relax(given: Structure, request: RelaxRequest, watcher: Watcher = {}): Promise<Relaxed> {
    const { molecule, grids, ...structure } = withGeometry(given);
    checkElements(this.sizes, structure);
    const { shake, seed, fixedCell } = request;
    // Making the symmetry exact moves every atom a little, and the cell too.
    const found = shake || structure.fixed ? undefined : withExactSymmetry(structure, undefined, fixedCell);
    const start = shake ? shaken(structure, seed) : (found?.structure ?? structure);
    const relaxation = await relax(this.potential, start, request, { ...watcher, symmetry: found?.symmetry });
    const isSearched = relaxation.outcome === 'converged' && siteCount(structure) <= MOST_SITES_FOR_SYMMETRY;
    const group = isSearched ? findSpaceGroup(relaxation.structure) : null;
    if (group === null) return { ...relaxation, spaceGroup: null };
    const { number, symbol, primitiveSites } = group;
    return { ...relaxation, spaceGroup: { number, symbol, primitiveSites } };
  }

  async settle(given: Structure, watcher?: Watcher): Promise<Settled> {
    const warnings: string[] = [];
    if (watcher?.isStopped?.() === true) return { reason: STOPPED, wasStopped: true, warnings };
    try {
      if (crystalLattice(given) === null)
        throw new UserError(
          'the hull holds crystals, and this structure does not repeat along all three axes',
        );
      checkElements(this.sizes, given);
      const start = isOrdered(given) ? given : await this.ordered(given, warnings);
      const lonely = lonelyAtom(start, this.sizes.cutoff);
      if (lonely !== undefined) throw new UserError(`${lonely}; check the cell and its unit`);
      if (start.fixed) warnings.push('Its fixed atoms stayed in place, so the free crystal may lie lower.');
      const relaxed = await this.relax(start, relaxRequestSchema.parse({ fmax: VERDICT_FMAX }), watcher);
      if (relaxed.outcome !== 'converged')
        return { reason: relaxed.reason, wasStopped: relaxed.outcome === 'stopped', warnings };
      const growth = (volumePerSite(relaxed.structure) ?? 1) / (volumePerSite(start) ?? 1);
      if (Math.max(growth, 1 / growth) > LARGE_CHANGE)
        warnings.push(
          `Relaxing ${growth > 1 ? 'enlarged' : 'shrank'} the volume by ${(100 * Math.abs(growth - 1)).toFixed(0)}%; the verdict is about the relaxed crystal.`,
        );
      const { structure, evaluation, steps, spaceGroup } = relaxed;
      return {
        relaxed: { structure: toPlainStructure(structure), energy: evaluation.energy, steps, spaceGroup },
        warnings,
      };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { reason: error.message, warnings };
    }
  }

  private async ordered(structure: Structure, warnings: string[]): Promise<Structure> {
    if (overfullSites(structure).length > 0) throw new UserError('a site is more than fully occupied');
    const all = randomOrderings(structure, ORDERINGS, new Random(0));
    if (all.length === 0)
      throw new UserError('no way was found to put whole atoms on its partly occupied sites');
    const possible = all.filter((ordering) => impossibleContact(ordering) === undefined);
    const depths: number[] = [];
    for (const ordering of possible) depths.push(-(await this.potential.compute(ordering)).energy);
    const lowest = possible.length === 0 ? all[0] : possible[indexOfLargest(depths)];
    warnings.push(
      `The crystal is disordered. The verdict is about the lowest of ${counted(Math.max(1, possible.length), 'random ordering')}, ` +
        `as ${formulaOf(lowest)} in a cell of ${counted(siteCount(lowest), 'atom')}. Another ordering may lie lower, and the entropy of mixing is left out.`,
    );
    return lowest;
  }
}
