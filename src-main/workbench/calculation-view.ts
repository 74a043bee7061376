import { type ComputedValues, GIGAPASCAL, largestForce } from '../chem/calculation.ts';
import { computedValuesOf } from '../formats/calculation-labels.ts';

type Labelled = Parameters<typeof computedValuesOf>[0];

/** What was computed for a structure, as the app shows it. */
export interface CalculationView extends Omit<ComputedValues, 'forces' | 'stress' | 'magneticMoments'> {
  /** eV/Å, [sites, 3]. */
  readonly forces?: readonly number[];
  readonly largestForce?: number;
  /** GPa, in Voigt's order, positive under tension. */
  readonly stress?: readonly number[];
  /** GPa, positive under compression. */
  readonly pressure?: number;
  /** µB, [sites] if collinear, else [sites, 3]. */
  readonly magneticMoments?: readonly number[];
  /** The moments are an input's starting guess, not a result. */
  readonly hasInitialMoments: boolean;
  /** The labels that all this was read from. */
  readonly labels: readonly string[];
}

/** In GPa, from a stress in eV/Å³. */
export function pressureOf([xx, yy, zz]: readonly number[]): number {
  return -(xx + yy + zz) / 3 / GIGAPASCAL;
}

/** Those without which the values would be others. */
function labelsUsed({ structure, labels, units }: Labelled): string[] {
  const without = (omitted?: string): string =>
    JSON.stringify(
      computedValuesOf({
        structure,
        units,
        labels: new Map([...labels].filter(([name]) => name !== omitted)),
      }),
    );
  const whole = without();
  return [...labels.keys()].filter((name) => without(name) !== whole);
}

/** Undefined if the labels say no more than an energy, which any table may hold. */
export function calculationView(labelled: Labelled): CalculationView | undefined {
  const { forces, stress, magneticMoments, ...rest } = computedValuesOf(labelled);
  // A label "code" alone may be a catalogue number.
  const hasRun = rest.energy !== undefined && (rest.method ?? rest.converged) !== undefined;
  if (!hasRun && (forces ?? stress ?? magneticMoments) === undefined) return undefined;
  const results = new Map([...(labelled.siteLabels ?? [])].filter(([name]) => !/initial_/i.test(name)));
  return {
    ...rest,
    forces: forces && [...forces],
    largestForce: forces && largestForce(forces),
    stress: stress?.map((part) => part / GIGAPASCAL),
    pressure: stress && pressureOf(stress),
    magneticMoments: magneticMoments?.every(Number.isFinite) === true ? [...magneticMoments] : undefined,
    hasInitialMoments:
      magneticMoments !== undefined &&
      computedValuesOf({ ...labelled, siteLabels: results }).magneticMoments === undefined,
    labels: labelsUsed(labelled),
  };
}
