// The one answer to "is it stable?". Every number in it follows from one energy and one hull.
import { asSentence } from '../base/text.ts';
import { compositionOf } from '../chem/composition.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import { surplusHalogenCorrection } from './corrections.ts';
import {
  BUNDLED_OPTIMISM,
  chanceOfAtMost,
  dependsOnSpin,
  type ErrorModel,
  errorTerms,
  halfWidth,
  widenedForGaps,
  withInterval,
} from './error-model.ts';
import { formationEnergyOf } from './formation-energy.ts';
import { IMPLAUSIBLE_DEPTH, missingRivals, referenceWarnings, systemName } from './hull-trust.ts';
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
  if (lacking !== undefined) return unknownVerdict(lacking, warnings);

  const reach = halfWidth(errors, errorTerms(composition, above));
  const [decomposition, formationEnergy] = [productsOf(mixture), withInterval(formation, reach)];
  const hullReach = hull.isBundled ? widenedForGaps(reach, decomposition, above) : reach;
  const hullDistance = withInterval(above, hullReach);
  const match = matchingPhase(hull, crystal, formationEnergy);
  const known = match?.isSure === true ? match.phase : undefined;
  const unearned = known ? 0 : surplusHalogenCorrection(composition);
  const flattery = `it has more halogen than its cations can bind, and the Materials Project’s correction for halide ions flatters it by ${unearned.toFixed(2)} eV/atom`;
  // What lies well above the hull even when flattered is unstable.
  const verdict =
    above > NEAR_HULL && unearned > USUALLY_MADE
      ? nameOf(withInterval(above + unearned, hullReach))
      : nameOf(hullDistance);
  if (verdict !== 'unstable' && unearned > USUALLY_MADE && above + unearned > USUALLY_MADE)
    return unknownVerdict(flattery, warnings);

  const isOnHull = ({ energy }: Phase): boolean => energy - mixture.energy <= ON_HULL;
  // A phase of the hull cannot lie below itself, so for a match with one the question is whether it lies near.
  const optimism = hull.isBundled && known === undefined ? BUNDLED_OPTIMISM * hullReach : 0;
  const limit = known !== undefined && isOnHull(known) ? NEAR_HULL : -optimism;
  const cautions = [
    ...referenceWarnings(hull, elements),
    unearned > NEAR_HULL && asSentence(flattery),
    above < -IMPLAUSIBLE_DEPTH &&
      'Few real compounds lie so far below the known phases; check it with DFT before you trust it.',
    // The bundled phases may lack the very crystal.
    (match !== undefined ? verdict !== 'near-hull' : hull.isBundled && verdict === 'metastable') &&
      dependsOnSpin(composition) &&
      'The potential does not see magnetic order or spin states, so an antiferromagnet or a low-spin compound may come out too high.',
    composition.has(atomicNumberOf('Yb') ?? 0) &&
      'The Materials Project treats ytterbium as divalent, so compounds of trivalent ytterbium may be far off.',
  ];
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
    warnings: [...warnings, ...cautions.filter((caution) => typeof caution === 'string')],
  };
}
