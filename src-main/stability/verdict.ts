// The one answer to "is it stable?". Every number in it follows from one energy and one hull.
import { asSentence } from '../base/text.ts';
import { compositionOf } from '../chem/composition.ts';
import { cautionsOf } from './cautions.ts';
import {
  BUNDLED_OPTIMISM,
  chanceOfAtMost,
  type ErrorModel,
  errorTerms,
  halfWidth,
  widenedForGaps,
  withInterval,
} from './error-model.ts';
import { formationEnergyOf } from './formation-energy.ts';
import { IMPLAUSIBLE_DEPTH, missingRivals, systemName } from './hull-trust.ts';
import {
  elementsOf,
  type Hull,
  ON_HULL,
  type Phase,
  type Product,
  productsOf,
  phaseFormula,
} from './hull.ts';
import { type Identity, matchingPhase, rivalsOf } from './known-phase.ts';
import type { Measure } from './measure.ts';
import { summarise } from './summary.ts';
import { type Flattery, flatteryOf, overlookedAnions } from './misplaced-corrections.ts';

export const VERDICTS = ['near-hull', 'metastable', 'unstable', 'unknown'] as const;
export type VerdictName = (typeof VERDICTS)[number];

export const VERDICT_TITLES: Record<VerdictName, string> = {
  'near-hull': 'Near the hull',
  metastable: 'Metastable',
  unstable: 'Unstable',
  unknown: 'Unknown',
};

/** eV/atom: kT at room temperature, which is about what DFT at 0 K leaves out. */
const NEAR_HULL = 0.025;

/** eV/atom. Nine in ten metastable crystals that have been made lie within the first (Sun et al., Sci. Adv. 2, e1600225, 2016). */
const [USUALLY_MADE, HARDLY_EVER_MADE] = [0.07, 0.2];

export const LEVEL_OF_THEORY =
  'The energies estimate PBE (with the Materials Project’s U and 2020 corrections) at 0 K and no pressure.';

export interface KnownPhase {
  readonly formula: string;
  readonly id?: string;
  readonly entry?: number;
  /** Without a space group in the reference, only the formula and the energy could be compared. */
  readonly spaceGroup?: string;
}

/** Energies are in eV/atom. The numbers are null where the verdict is unknown. Programs rely on these names. */
export interface Verdict {
  readonly verdict: VerdictName;
  /** One sentence: the finding, or why there is none. */
  readonly summary: string;
  readonly formationEnergy: Required<Measure> | null;
  /** Negative below the hull. */
  readonly hullDistance: Required<Measure> | null;
  /** That DFT would put it on or below the hull. */
  readonly probability: number | null;
  /** The lowest mixture of known phases with its composition. */
  readonly decomposition: readonly Product[];
  /** Whether the reference has this phase already. */
  readonly known: boolean;
  readonly knownPhase: KnownPhase | null;
  readonly warnings: readonly string[];
}

/** An ordered crystal at a minimum of a potential. */
export interface RelaxedCrystal extends Identity {
  /** eV, for the cell, uncorrected. */
  readonly energy: number;
}

/** `reason` is a clause. */
export function unknownVerdict(reason: string, warnings: readonly string[] = []): Verdict {
  const summary = asSentence(reason);
  return {
    verdict: 'unknown',
    summary,
    formationEnergy: null,
    hullDistance: null,
    probability: null,
    decomposition: [],
    known: false,
    knownPhase: null,
    warnings: [summary, ...warnings],
  };
}

/** It is called unstable only if its whole interval says so, since the potential may be wrong about a crystal that has been made. */
function nameOf({ value, interval }: Required<Measure>): VerdictName {
  if (value <= NEAR_HULL) return 'near-hull';
  return interval[0] > USUALLY_MADE || value > HARDLY_EVER_MADE ? 'unstable' : 'metastable';
}

/** Unknown if it may owe its place to an unearned correction. What lies well above the hull even so is unstable. */
function nameDespite({ gain, isSure }: Flattery, distance: Required<Measure>): VerdictName {
  const { value, interval } = distance;
  if (value <= NEAR_HULL) return gain > NEAR_HULL ? 'unknown' : 'near-hull';
  if (!isSure || gain <= USUALLY_MADE) return nameOf(distance);
  return nameOf(withInterval(value + gain, interval[1] - value)) === 'unstable' ? 'unstable' : 'unknown';
}

export function verdictOf(
  crystal: RelaxedCrystal,
  hull: Hull,
  errors: ErrorModel,
  warnings: readonly string[] = [],
): Verdict {
  const composition = compositionOf(crystal.structure);
  const elements = elementsOf(composition);
  const formation = formationEnergyOf(crystal.structure, crystal.energy);
  if (formation === undefined)
    return unknownVerdict(
      `the Materials Project has no energy for one of the elements ${systemName(elements)}`,
      warnings,
    );
  const mixture = rivalsOf(hull, crystal);
  const above = formation - mixture.energy;
  const lacking = missingRivals(hull, elements, above);
  const unearned = elements.length > 1 ? flatteryOf(crystal.structure, mixture) : undefined;
  if (lacking !== undefined) {
    const isFlattered =
      unearned !== undefined &&
      unearned.gain > IMPLAUSIBLE_DEPTH &&
      missingRivals(hull, elements, above + unearned.gain) === undefined;
    return unknownVerdict(isFlattered ? unearned.reason : lacking, warnings);
  }

  const reach = halfWidth(errors, errorTerms(composition, above));
  const [decomposition, formationEnergy] = [productsOf(mixture), withInterval(formation, reach)];
  const hullReach = hull.isBundled ? widenedForGaps(reach, decomposition, above) : reach;
  const hullDistance = withInterval(above, hullReach);
  const match = matchingPhase(hull, crystal, formationEnergy);
  const known = match?.isSure === true ? match.phase : undefined;
  const flattery = known === undefined ? unearned : undefined;
  const verdict = flattery ? nameDespite(flattery, hullDistance) : nameOf(hullDistance);
  if (flattery && verdict === 'unknown') return unknownVerdict(flattery.reason, warnings);
  const loss = known === undefined && verdict !== 'near-hull' ? overlookedAnions(composition, mixture) : 0;
  if (loss > NEAR_HULL && above - loss <= NEAR_HULL + reach)
    return unknownVerdict(
      `it lies ${above.toFixed(2)} eV/atom above the hull, but ${loss.toFixed(2)} of that only because the Materials Project’s corrections overlook one of its anions`,
      warnings,
    );

  const isOnHull = ({ energy }: Phase): boolean => energy - mixture.energy <= ON_HULL;
  // A phase of the hull cannot lie below itself, so for a match with one the question is whether it lies near.
  const optimism = hull.isBundled && known === undefined ? BUNDLED_OPTIMISM * hullReach : 0;
  const limit = known !== undefined && isOnHull(known) ? NEAR_HULL : -optimism;
  const cautions = cautionsOf(hull, composition, {
    distance: above,
    isNear: verdict === 'near-hull',
    isMetastable: verdict === 'metastable',
    decomposition,
    match,
  });
  const flattered = flattery && flattery.gain > NEAR_HULL ? [asSentence(flattery.reason)] : [];
  return {
    verdict,
    summary: summarise(
      hullDistance,
      verdict === 'near-hull',
      decomposition,
      match && { ...match, isOnHull: isOnHull(match.phase) },
    ),
    formationEnergy,
    hullDistance,
    probability: chanceOfAtMost(limit, hullDistance),
    decomposition,
    known: known !== undefined,
    knownPhase: known
      ? {
          formula: phaseFormula(known.composition),
          id: known.id,
          entry: known.entry,
          spaceGroup: known.spaceGroup,
        }
      : null,
    warnings: [...warnings, ...flattered, ...cautions],
  };
}
