// The one answer to "is it stable?". Every number in it follows from one energy and one hull.
import { asSentence, counted } from '../base/text.ts';
import { type Composition, compositionOf, reducedFormula } from '../chem/composition.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import type { Structure } from '../chem/structure.ts';
import { chanceOfAtMost, type ErrorModel, halfWidth, withInterval } from './error-model.ts';
import { formationEnergyOf } from './formation-energy.ts';
import { IMPLAUSIBLE_DEPTH, missingRivals, systemName, tooFewPhasesWarning } from './hull-trust.ts';
import { elementsOf, type Hull, ON_HULL, type Phase, type Product, productsOf } from './hull.ts';
import { decimalsOf, type Measure, withDecimals } from './measure.ts';

export const VERDICTS = ['near-hull', 'metastable', 'unstable', 'unknown'] as const;
export type VerdictName = (typeof VERDICTS)[number];

export const VERDICT_TITLES: Record<VerdictName, string> = {
  'near-hull': 'Near the hull',
  metastable: 'Metastable',
  unstable: 'Unstable',
  unknown: 'Unknown',
};

/** eV/atom: kT at room temperature, which is about what DFT at 0 K leaves out. */
export const NEAR_HULL = 0.025;

/** eV/atom. Nine in ten metastable crystals that have been made lie within 0.07 (Sun et al., Sci. Adv. 2, e1600225, 2016). */
export const METASTABLE = 0.1;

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
export interface RelaxedCrystal {
  readonly structure: Structure;
  /** eV, for the cell, uncorrected. */
  readonly energy: number;
  readonly spaceGroupSymbol: string | null;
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

/** Those of the reference with this composition. A pure element always has its ground state. */
function polymorphsOf(hull: Hull, composition: Composition): Phase[] {
  const formula = reducedFormula(composition);
  const candidates = new Set([
    ...hull.within(elementsOf(composition)),
    hull.at(composition).products[0].phase,
  ]);
  return [...candidates].filter(
    (phase) => phase.composition.size === composition.size && reducedFormula(phase.composition) === formula,
  );
}

/** The polymorph nearest in energy, if it lies in the interval and has no other space group. */
function matchingPhase(
  polymorphs: readonly Phase[],
  { value, interval }: Required<Measure>,
  spaceGroup: string | null,
): Phase | undefined {
  const plain = (symbol: string): string => symbol.replace(/[\s_]/g, '');
  const gap = ({ energy }: Phase): number => Math.abs(energy - value);
  return polymorphs
    .filter((phase) => gap(phase) <= interval[1] - value)
    .filter(
      (phase) =>
        phase.spaceGroup === undefined ||
        spaceGroup === null ||
        plain(phase.spaceGroup) === plain(spaceGroup),
    )
    .sort((a, b) => gap(a) - gap(b))
    .at(0);
}

/** Chemists write these as molecules or peroxides. */
function spoken(formula: string): string {
  if (/^(?:H|N|O|F|Cl|Br|I)$/.test(formula)) return `${formula}2`;
  return /^(?:H|Li|Na|K|Rb|Cs)O$/.test(formula) ? `${formula.slice(0, -1)}2O2` : formula;
}

function summarise(
  distance: Required<Measure>,
  products: readonly Product[],
  known: Phase | undefined,
): string {
  const size = withDecimals(Math.abs(distance.value), decimalsOf(distance));
  const names = products.map(({ formula }) => spoken(formula));
  const rivals =
    names.length === 1
      ? `the known form of ${names[0]}`
      : `${names.slice(0, -1).join(', ')} and ${names[names.length - 1]}`;
  const place =
    Number(size) === 0
      ? 'Lies on the hull'
      : `Lies ${size} eV/atom ${distance.value > 0 ? 'above' : 'below'} the hull`;
  const match =
    known &&
    `matches the known ${spoken(reducedFormula(known.composition))}${known.id === undefined ? '' : ` (${known.id})`}`;
  if (distance.value <= NEAR_HULL)
    return `${place}; ${match ?? `${distance.value > 0 ? 'competes closely with' : 'would be more stable than'} ${rivals}`}.`;
  if (match !== undefined && names.length === 1 && known?.id === products[0].id)
    return `${place}, but within the error it ${match}.`;
  return `${place}; ${match === undefined ? '' : `${match}, and `}would ${names.length === 1 ? 'turn' : 'split'} into ${rivals}.`;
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
  const mixture = hull.at(composition);
  const above = formation - mixture.energy;
  const lacking = missingRivals(hull, elements, above);
  if (lacking !== undefined) return unknownVerdict(lacking, warnings);

  const reach = halfWidth(errors, above);
  const [formationEnergy, hullDistance] = [withInterval(formation, reach), withInterval(above, reach)];
  const known = matchingPhase(polymorphsOf(hull, composition), formationEnergy, crystal.spaceGroupSymbol);
  // A phase of the hull cannot lie below itself, so for a match with one the question is whether it lies near.
  const limit = known !== undefined && known.energy - mixture.energy <= ON_HULL ? NEAR_HULL : 0;
  const decomposition = productsOf(mixture);
  const cautions = [
    tooFewPhasesWarning(hull, elements),
    above < -IMPLAUSIBLE_DEPTH &&
      `Few real compounds lie so far below the ${counted(hull.within(elements).length, 'known phase')} of their system; check it with DFT before you trust it.`,
    composition.has(atomicNumberOf('Yb') ?? 0) &&
      'The Materials Project treats ytterbium as divalent, so compounds of trivalent ytterbium may be far off.',
  ];
  return {
    verdict: above <= NEAR_HULL ? 'near-hull' : above <= METASTABLE ? 'metastable' : 'unstable',
    summary: summarise(hullDistance, decomposition, known),
    formationEnergy,
    hullDistance,
    probability: chanceOfAtMost(limit, hullDistance),
    decomposition,
    known: known !== undefined,
    knownPhase: known
      ? {
          formula: reducedFormula(known.composition),
          id: known.id,
          entry: known.entry,
          spaceGroup: known.spaceGroup,
        }
      : null,
    warnings: [...warnings, ...cautions.filter((caution) => typeof caution === 'string')],
  };
}
