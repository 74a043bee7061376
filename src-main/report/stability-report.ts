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

export interface Phonons extends Spectrum {
  readonly constants: ForceConstants;
  /** It is made of layers, chains or molecules. */
  readonly isLooselyBound: boolean;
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
  readonly elasticity?: Attempt<Elasticity>;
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

/** THz. Layers, chains and molecules slide against each other more slowly than this. */
const LOOSE_FREQUENCY = 2;

export function resultOf<Result extends object>(attempt: Attempt<Result> | undefined): Result | undefined {
  return attempt === undefined || 'reason' in attempt ? undefined : attempt;
}

export function gigapascals(value: number): string {
  return value
    .toFixed(Math.abs(value) < 10 ? 1 : 0)
    .replace(/^-(?=[0.]*$)/, '')
    .replace('-', '−');
}

export function mechanicalCheck(found: Attempt<Elasticity>): Check {
  if ('reason' in found) return { stable: null, summary: asSentence(found.reason) };
  const { stable, eigenvalues, bulkModulus, shearModulus } = found;
  const doubt =
    Math.abs(eigenvalues[0]) < MARGINAL_STIFFNESS ? ' That is so near zero that DFT may disagree.' : '';
  const failing = counted(eigenvalues.filter((value) => value <= 0).length, 'strain lowers', 'strains lower');
  const finding = stable
    ? `It meets Born’s criteria, with a bulk modulus of ${gigapascals(bulkModulus)} GPa and a shear modulus of ${gigapascals(shearModulus)} GPa.`
    : `It fails Born’s criteria: of six independent strains, ${failing} its energy.`;
  return { stable, summary: `${finding} The least stiffness is ${gigapascals(eigenvalues[0])} GPa.${doubt}` };
}

function placeOf({ dispersion, lowestFrequency }: Spectrum): string {
  const lowest = dispersion.find(
    ({ name, frequencies }) => name && Math.abs(frequencies[0] - lowestFrequency) < 1e-3,
  );
  return lowest?.name === undefined ? '' : ` at ${lowest.name}`;
}

export function dynamicCheck(found: Attempt<Phonons>): Check {
  if ('reason' in found) return { stable: null, summary: asSentence(found.reason) };
  const { stable, lowestFrequency, isLooselyBound } = found;
  if (stable)
    return {
      stable,
      summary:
        'No vibration has an imaginary frequency, so every small displacement of its atoms costs energy.',
    };
  const finding = `A vibration${placeOf(found)} has the imaginary frequency ${(-lowestFrequency).toFixed(2)}i THz`;
  return isLooselyBound && -lowestFrequency < LOOSE_FREQUENCY
    ? {
        stable: null,
        summary: `${finding}. That settles nothing here, because van der Waals forces hold this crystal together, and PBE lacks them.`,
      }
    : {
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
