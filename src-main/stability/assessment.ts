// From a relaxation to its verdict: for the app, the command line, screening, the service and the library.
import { BUNDLED } from '../base/bundled.ts';
import { fromPlainStructure, type PlainStructure, siteCount } from '../chem/structure.ts';
import { TEACHER } from './bundled-limits.ts';
import { errorModelOf } from './error-model.ts';
import type { Hull } from './hull.ts';
import { bundledTwin } from './known-phase.ts';
import { unknownVerdict, type Verdict, verdictOf } from './verdict.ts';

/** In plain JSON. */
export interface RelaxedRecord {
  readonly structure: PlainStructure;
  /** eV, for the cell, uncorrected. */
  readonly energy: number;
  readonly steps: number;
  readonly spaceGroup: {
    readonly number: number;
    readonly symbol: string;
    readonly primitiveSites?: number;
  } | null;
}

/** A structure made ready for its verdict, or the `reason` why it could not be. */
export type Settled = { readonly warnings: readonly string[] } & (
  { readonly relaxed: RelaxedRecord } | { readonly reason: string; readonly wasStopped?: boolean }
);

export interface Assessment extends Verdict {
  readonly relaxed: RelaxedRecord | null;
}

/** What a verdict must know of the potential that relaxed the crystal. */
export interface PotentialFacts {
  /** The name of the download or of the bundled potential, if it is one of those. */
  readonly published?: string;
  /** Why its energies are not the Materials Project's, as a clause. */
  readonly otherScale?: string;
}

/** A clause, if the potential can give no verdict. */
export function scaleObjection({ otherScale }: PotentialFacts): string | undefined {
  return (
    otherScale && `this potential’s energies cannot be set against the known phases, because ${otherScale}`
  );
}

const UNMEASURED =
  'The errors of this potential were never measured, so its interval is only a wide guess. The verdict holds only if it gives the Materials Project’s uncorrected energies.';

/** See `Identity` for `isOutranked`. */
export function assessmentOf(
  settled: Settled,
  hull: Hull,
  potential: PotentialFacts,
  isOutranked = false,
): Assessment {
  if ('reason' in settled) return { ...unknownVerdict(settled.reason, settled.warnings), relaxed: null };
  const { relaxed, warnings } = settled;
  const objection = scaleObjection(potential);
  if (objection !== undefined) return { ...unknownVerdict(objection, warnings), relaxed };
  const { errors, isMeasured } = errorModelOf(potential.published);
  const crystal = {
    structure: fromPlainStructure(relaxed.structure),
    energy: relaxed.energy,
    spaceGroupSymbol: relaxed.spaceGroup?.symbol ?? null,
    primitiveSites: relaxed.spaceGroup?.primitiveSites,
    isOutranked,
  };
  const verdict = verdictOf(crystal, hull, errors, isMeasured ? warnings : [...warnings, UNMEASURED]);
  const { formationEnergy } = verdict;
  if (potential.published !== BUNDLED || formationEnergy === null) return { ...verdict, relaxed };
  const twin = bundledTwin(hull, crystal, formationEnergy);
  if (twin === undefined) return { ...verdict, relaxed };
  // The teacher has relaxed this very crystal, and its energy is the better one.
  const energy = crystal.energy + (twin.energy - formationEnergy.value) * siteCount(crystal.structure);
  return { ...verdictOf({ ...crystal, energy }, hull, errorModelOf(TEACHER).errors, warnings), relaxed };
}

/** As the command line and the service give it. `fileWarnings` are those of the structure's reader. */
export function assessmentFields(
  assessment: Assessment,
  fileWarnings: readonly string[] = [],
): Verdict & { steps: number | null; spaceGroup: number | null } {
  const { relaxed, ...verdict } = assessment;
  return {
    ...verdict,
    warnings: [...verdict.warnings, ...fileWarnings],
    steps: relaxed?.steps ?? null,
    spaceGroup: relaxed?.spaceGroup?.number ?? null,
  };
}
