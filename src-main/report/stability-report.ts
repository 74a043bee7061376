// The three kinds of stability of one crystal, and what each means in words.
import { asSentence, counted } from '../base/text.ts';
import type { Elasticity } from '../simulate/elasticity.ts';
import type { EquationOfState } from '../simulate/equation-of-state.ts';
import type { ForceConstants } from '../simulate/phonons/force-constants.ts';
import type { Spectrum } from '../simulate/phonons/spectrum.ts';
import type { Assessment, RelaxedRecord } from '../stability/assessment.ts';
import { VERDICT_TITLES, type VerdictName } from '../stability/verdict.ts';

/** A result, or a clause that says why there is none. */
export type Attempt<Result> = Result | { readonly reason: string };

/** Why an instability may be the potential's fault. */
export interface Doubts {
  /** The crystal is made of layers, chains or molecules. */
  readonly isLooselyBound?: boolean;
  /** The potential is the bundled one. */
  readonly isRough?: boolean;
}

export interface Stiffness extends Elasticity, Doubts {}

export interface Phonons extends Spectrum, Doubts {
  readonly constants: ForceConstants;
  readonly warnings: readonly string[];
}

/** In plain JSON. A part is absent while it is being computed. */
export interface StabilityReport {
  readonly id: string;
  readonly formula: string;
  /** The names of the potential and of the known phases. */
  readonly potential: string;
  readonly reference: string;
  readonly assessment: Assessment;
  /** The tightly relaxed primitive cell in standard axes, which the other parts describe. */
  readonly crystal?: RelaxedRecord;
  readonly elasticity?: Attempt<Stiffness>;
  readonly equationOfState?: Attempt<EquationOfState>;
  readonly phonons?: Attempt<Phonons>;
}

/** `stable` is null where it could not be decided. Programs rely on these names. */
export interface Check {
  readonly stable: boolean | null;
  readonly summary: string;
}

export type Checks = Readonly<Record<'mechanical' | 'dynamic', Check>>;

export interface Conclusion {
  readonly kind: 'Thermodynamic' | 'Mechanical' | 'Dynamic';
  readonly title: string;
  /** The verdict whose colour it takes. */
  readonly tone: VerdictName;
  readonly summary: string;
}

/** GPa. The potential's error can change the sign of a stiffness this small. */
const MARGINAL_STIFFNESS = 3;

/** GPa and THz. Layers, chains and molecules slide against each other more easily and more slowly than this. */
const [LOOSE_STIFFNESS, LOOSE_FREQUENCY] = [10, 2];

/** Of the highest stiffness or frequency. A weaker instability of the bundled potential is often false. */
const ROUGH_SHARE = 0.3;

/** Why an instability of this `size` decides nothing, in the unit of the `highest` value and of the `loose` limit. */
function excuse(doubts: Doubts, size: number, highest: number, loose: number): string | undefined {
  if (doubts.isLooselyBound === true && size < loose)
    return 'That settles nothing here, because van der Waals forces hold this crystal together, and PBE lacks them.';
  if (doubts.isRough === true && size < ROUGH_SHARE * highest)
    return 'That settles nothing, because the bundled potential often shows such an instability in a stable crystal. A downloaded potential can decide it.';
  return undefined;
}

export function resultOf<Result extends object>(attempt: Attempt<Result> | undefined): Result | undefined {
  return attempt === undefined || 'reason' in attempt ? undefined : attempt;
}

export function gigapascals(value: number): string {
  return value
    .toFixed(Math.abs(value) < 10 ? 1 : 0)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
}

export function mechanicalCheck(found: Attempt<Stiffness>): Check {
  if ('reason' in found) return { stable: null, summary: asSentence(found.reason) };
  const { stable, eigenvalues, bulkModulus, shearModulus } = found;
  const least = `The least stiffness is ${gigapascals(eigenvalues[0])} GPa.`;
  const why = stable ? undefined : excuse(found, -eigenvalues[0], eigenvalues[5], LOOSE_STIFFNESS);
  if (why !== undefined) return { stable: null, summary: `${least} ${why}` };
  const margin =
    Math.abs(eigenvalues[0]) < MARGINAL_STIFFNESS ? ' That is so near zero that DFT may disagree.' : '';
  const failing = counted(eigenvalues.filter((value) => value <= 0).length, 'strain lowers', 'strains lower');
  const finding = stable
    ? `It meets Born’s criteria, with a bulk modulus of ${gigapascals(bulkModulus)} GPa and a shear modulus of ${gigapascals(shearModulus)} GPa.`
    : `It fails Born’s criteria: of six independent strains, ${failing} its energy.`;
  return { stable, summary: `${finding} ${least}${margin}` };
}

function placeOf({ dispersion, lowestFrequency }: Spectrum): string {
  const lowest = dispersion.find(
    ({ name, frequencies }) => name && Math.abs(frequencies[0] - lowestFrequency) < 1e-3,
  );
  return lowest?.name === undefined ? '' : ` at ${lowest.name}`;
}

export function dynamicCheck(found: Attempt<Phonons>): Check {
  if ('reason' in found) return { stable: null, summary: asSentence(found.reason) };
  const { stable, lowestFrequency, dispersion } = found;
  if (stable)
    return {
      stable,
      summary:
        'No vibration has an imaginary frequency, so every small displacement of its atoms costs energy.',
    };
  const finding = `A vibration${placeOf(found)} has the imaginary frequency ${(-lowestFrequency).toFixed(2)}i THz`;
  const highest = Math.max(...dispersion.map(({ frequencies }) => frequencies[frequencies.length - 1]));
  const why = excuse(found, -lowestFrequency, highest, LOOSE_FREQUENCY);
  if (why !== undefined) return { stable: null, summary: `${finding}. ${why}` };
  return {
    stable,
    summary: `${finding}, so at 0 K the crystal would distort. Heat can keep such a phase in being.`,
  };
}

export function checkTitle({ stable }: Check): Pick<Conclusion, 'title' | 'tone'> {
  if (stable === null) return { title: 'Unknown', tone: 'unknown' };
  return stable ? { title: 'Stable', tone: 'near-hull' } : { title: 'Unstable', tone: 'unstable' };
}

/** Of the parts that are done. */
export function conclusionsOf({ assessment, elasticity, phonons }: StabilityReport): Conclusion[] {
  const of = (kind: Conclusion['kind'], check?: Check): Conclusion[] =>
    check ? [{ kind, ...checkTitle(check), summary: check.summary }] : [];
  const { verdict, summary } = assessment;
  return [
    { kind: 'Thermodynamic', title: VERDICT_TITLES[verdict], tone: verdict, summary },
    ...of('Mechanical', elasticity && mechanicalCheck(elasticity)),
    ...of('Dynamic', phonons && dynamicCheck(phonons)),
  ];
}

/** Names and values, for a table. */
export function elasticFacts(found: Elasticity): [string, string][] {
  const stiffness: [string, string] = ['Eigenvalues', `${found.eigenvalues.map(gigapascals).join(', ')} GPa`];
  if (!found.stable) return [stiffness];
  return [
    ['Bulk modulus', `${gigapascals(found.bulkModulus)} GPa`],
    ['Shear modulus', `${gigapascals(found.shearModulus)} GPa`],
    ['Young’s modulus', `${gigapascals(found.youngsModulus)} GPa`],
    ['Poisson’s ratio', found.poissonRatio.toFixed(2)],
    stiffness,
  ];
}

export function fitSummary({ volume, bulkModulus, bulkModulusDerivative }: EquationOfState): string {
  return `The Birch–Murnaghan fit gives V₀ = ${volume.toFixed(2)} Å³/atom, B₀ = ${gigapascals(bulkModulus)} GPa and B′ = ${bulkModulusDerivative.toFixed(1)}.`;
}
