// Elasticity, the equation of state and phonons of a structure as a user gives it: for the app, the command line and the library.
import { BUNDLED } from '../../base/bundled.ts';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { compositionOf, formulaOf } from '../../chem/composition.ts';
import { dimensionality } from '../../chem/bonded-units.ts';
import { element, isMetal } from '../../chem/elements.ts';
import {
  crystalLattice,
  fromPlainStructure,
  isOrdered,
  siteCount,
  type Structure,
  toPlainStructure,
} from '../../chem/structure.ts';
import { UNIT_VECTORS } from '../../chem/vector.ts';
import type { Attempt, Doubts, Phonons, StabilityReport, Stiffness } from '../../report/stability-report.ts';
import { elasticity } from '../../simulate/elasticity.ts';
import { type EquationOfState, equationOfState } from '../../simulate/equation-of-state.ts';
import { forceConstants } from '../../simulate/phonons/force-constants.ts';
import { EXACT_TOLERANCE, spectrumOf } from '../../simulate/phonons/spectrum.ts';
import { phononSupercell } from '../../simulate/phonons/supercell-choice.ts';
import { type PropertyControls, TIGHT_FMAX } from '../../simulate/strained.ts';
import type { Assessment, PotentialFacts, RelaxedRecord } from '../../stability/assessment.ts';
import { standardCell, standardCells } from '../../symmetry/analysis.ts';
import { EXACT, withExactSymmetry } from '../../symmetry/exact-symmetry.ts';
import { type Relaxer, relaxRequestSchema } from '../potential/relaxer.ts';

export type ProgressListener = (phase: string, share: number) => void;

/** The dynamical matrix of a larger primitive cell takes minutes to solve along the path. */
const MOST_PHONON_SITES = 200;

/** The search for symmetry ends here, and the hundreds of relaxations would take hours. */
const MOST_SITES = 600;

const POLAR =
  'The crystal is polar, and the potential has no long-range electric fields. The LO–TO splitting is therefore missing, and the highest optical branches lie too low near Γ.';

function isPolar(crystal: Structure): boolean {
  const numbers = [...compositionOf(crystal).keys()];
  return (
    !numbers.every(isMetal) && new Set(numbers.map((number) => element(number).electronegativity)).size > 1
  );
}

export function checkExaminable(structure: Structure): void {
  if (crystalLattice(structure) === null)
    throw new UserError('this needs a crystal, and the structure does not repeat along all three axes');
  if (siteCount(structure) > MOST_SITES)
    throw new UserError(
      `elasticity and phonons are computed for cells of at most ${counted(MOST_SITES, 'atom')}`,
    );
}

export function checkPhononSize(structure: Structure): void {
  checkExaminable(structure);
  if (siteCount(standardCell(structure, 'primitive') ?? structure) > MOST_PHONON_SITES)
    throw new UserError(
      `phonons are computed for primitive cells of at most ${counted(MOST_PHONON_SITES, 'atom')}`,
    );
}

export async function attempt<Result>(work: () => Promise<Result>): Promise<Attempt<Result>> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { reason: error.message };
  }
}

export class Examiner {
  private readonly relaxer: Relaxer;
  private readonly facts: PotentialFacts;
  private readonly onProgress: ProgressListener;

  constructor(relaxer: Relaxer, facts: PotentialFacts, onProgress: ProgressListener = () => undefined) {
    [this.relaxer, this.facts, this.onProgress] = [relaxer, facts, onProgress];
  }

  /** Ordered, freed and relaxed tightly, in its own cell and axes. The other methods take what this gives. */
  async prepare(given: Structure): Promise<{ crystal: Structure; warnings: readonly string[] }> {
    checkExaminable(given);
    const { fixed, ...free } = given;
    const settled = await this.relaxer.settle(free);
    if ('reason' in settled) throw new UserError(settled.reason);
    const { structure } = await this.tighten(fromPlainStructure(settled.relaxed.structure));
    const warnings = [...settled.warnings, ...(fixed ? ['Its fixed atoms were set free.'] : [])];
    return { crystal: fromPlainStructure(structure), warnings };
  }

  async elasticity(crystal: Structure): Promise<Stiffness> {
    const found = await elasticity(this.relaxer.potential, crystal, this.controls('Straining the cell'));
    return { ...found, ...this.doubts(crystal) };
  }

  equationOfState(crystal: Structure): Promise<EquationOfState> {
    return equationOfState(this.relaxer.potential, crystal, this.controls('Scaling the cell'));
  }

  /** Amounts are for a cell of so many `atoms`. */
  async phonons(crystal: Structure, atoms = siteCount(crystal)): Promise<Phonons> {
    checkPhononSize(crystal);
    const cells = standardCells(crystal);
    if (cells === null) throw new UserError('no space group fits the relaxed crystal');
    const exact = withExactSymmetry(cells.primitive);
    const [primitive, conventional] = [
      exact?.structure ?? cells.primitive,
      cells.conventional.lattice ?? UNIT_VECTORS,
    ];
    const [sites, rotations] = [siteCount(primitive), exact?.symmetry.rotations ?? []];
    const matrix = phononSupercell(primitive.lattice ?? UNIT_VECTORS, conventional, sites, rotations);
    const { onShare } = this.controls('Displacing atoms');
    const constants = await forceConstants(
      this.relaxer.potential,
      primitive,
      matrix,
      exact?.symmetry,
      onShare,
    );
    this.onProgress('Solving for the frequencies', 0);
    const spectrum = spectrumOf(constants, { type: cells.type, conventional }, atoms / sites);
    const dips = spectrum.dispersion.some(({ frequencies }) => frequencies[0] < -EXACT_TOLERANCE);
    const warnings = [
      isPolar(crystal) && POLAR,
      !spectrum.stable && 'The thermal properties leave out the imaginary modes, and so are rough.',
      spectrum.stable &&
        dips &&
        'A branch dips a little below zero between the waves that the supercell holds. That is usually an error of interpolation.',
    ];
    return {
      ...spectrum,
      constants,
      ...this.doubts(primitive),
      warnings: warnings.filter((warning) => warning !== false),
    };
  }

  /** Yields the report anew whenever it has gained a part. */
  async *report(
    start: Pick<StabilityReport, 'id' | 'potential' | 'reference'>,
    given: Structure,
    assessment: Assessment,
  ): AsyncGenerator<StabilityReport, void> {
    let report: StabilityReport = { ...start, formula: formulaOf(given), assessment };
    yield report;
    const record = await attempt(async () => {
      const relaxed =
        assessment.relaxed && isOrdered(given) ? fromPlainStructure(assessment.relaxed.structure) : given;
      const { crystal } = await this.prepare(relaxed);
      return this.tighten(standardCell(crystal, 'primitive') ?? crystal);
    });
    if ('reason' in record) {
      yield { ...report, elasticity: record, equationOfState: record, phonons: record };
      return;
    }
    const crystal = fromPlainStructure(record.structure);
    yield (report = {
      ...report,
      crystal: record,
      elasticity: await attempt(() => this.elasticity(crystal)),
    });
    yield (report = { ...report, equationOfState: await attempt(() => this.equationOfState(crystal)) });
    yield { ...report, phonons: await attempt(() => this.phonons(crystal)) };
  }

  /** With whatever symmetry it has. */
  async tighten(start: Structure): Promise<RelaxedRecord> {
    this.onProgress('Relaxing', 0);
    const relaxed = await this.relaxer.relax(
      start,
      relaxRequestSchema.parse({ fmax: TIGHT_FMAX, maxSteps: 1000 }),
    );
    if (relaxed.outcome !== 'converged') throw new UserError(relaxed.reason);
    const { structure, evaluation, steps, spaceGroup } = relaxed;
    return { structure: toPlainStructure(structure), energy: evaluation.energy, steps, spaceGroup };
  }

  private doubts(crystal: Structure): Doubts {
    return { isLooselyBound: dimensionality(crystal) < 3, isRough: this.facts.published === BUNDLED };
  }

  private controls(phase: string): PropertyControls {
    return {
      symmetryOf: (structure) => withExactSymmetry(structure, EXACT)?.symmetry,
      onShare: (share) => {
        this.onProgress(phase, share);
      },
    };
  }
}
