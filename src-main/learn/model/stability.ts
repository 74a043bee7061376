import { asSentence } from '../../base/text.ts';
import type { Composition } from '../../chem/composition.ts';
import { type LabelRole, roleOfLabel, toEvPerAtom } from '../../stability/label-roles.ts';
import { missingRivals } from '../../stability/hull-trust.ts';
import { elementsOf, type Hull, type Phase, type Product, productsOf } from '../../stability/hull.ts';
import type { Measure } from '../../stability/measure.ts';
import { INTERVAL_LEVEL } from './calibration.ts';
import type { TargetPrediction } from './predictor.ts';
import type { Target } from './targets.ts';

/** What a prediction says about stability. Energies are in eV/atom. */
export interface Stability {
  readonly formationEnergy?: Measure;
  readonly bandGap?: Measure;
  /** Negative where a structure lies below the hull of a reference. */
  readonly hullDistance?: Measure;
  /** That it is on or below the hull. */
  readonly probability?: number;
  /** Only against a reference: what it competes with, by shares of the atoms. */
  readonly decomposition?: readonly Product[];
  /** Why there is no verdict: the structure is impossible, or the distance to this reference's hull means nothing. There is then no probability. */
  readonly unknown?: string;
}

export function targetWithRole(targets: readonly Target[], role: LabelRole): number {
  return targets.findIndex(
    (target) =>
      target.kind === 'regression' &&
      target.perSite !== true &&
      target.extensive !== true &&
      roleOfLabel(target.name) === role &&
      (role === 'gap' || toEvPerAtom(target.unit) !== undefined),
  );
}

/** The target whose class "true" means "on the hull", or near enough for whoever trained it. */
export function stableClassTarget(targets: readonly Target[]): number {
  return targets.findIndex((target) => {
    if (target.kind !== 'classification' || target.classes.length !== 2) return false;
    const { rule, name } = target;
    return rule === undefined
      ? /^(?:is_?)?stable$/i.test(name)
      : roleOfLabel(rule.label) === 'hull' && rule.comparison.startsWith('<');
  });
}

/** Whether a verdict says the same as this target, and better. */
export function isAboutStability(targets: readonly Target[], index: number): boolean {
  return [
    targetWithRole(targets, 'formation'),
    targetWithRole(targets, 'hull'),
    stableClassTarget(targets),
  ].includes(index);
}

/** Errors are taken to follow the Laplace distribution that has this interval. Its upper half is never cut by a floor. */
function chanceOfAtMostZero({ value, interval }: Measure): number | undefined {
  if (interval === undefined) return undefined;
  const tail = (1 - INTERVAL_LEVEL) ** (Math.abs(value) / Math.max(1e-9, interval[1] - value)) / 2;
  return value > 0 ? tail : 1 - tail;
}

/**
 * With a `reference`, the predicted formation energy is set against its hull, leaving out the phase `own` that is
 * the structure itself. Without one, the model's own outputs for the hull are used, if it has them.
 */
export function stabilityOf(
  targets: readonly Target[],
  predictions: readonly TargetPrediction[],
  reference?: { readonly hull: Hull; readonly composition: Composition; readonly own?: Phase },
): Stability {
  const measure = (role: LabelRole, shift = 0): Measure | undefined => {
    const index = targetWithRole(targets, role);
    if (index < 0) return undefined;
    const { value, interval, unit } = predictions[index];
    const convert = (number: number): number =>
      number * (role === 'gap' ? 1 : (toEvPerAtom(unit) ?? 1)) - shift;
    return {
      value: convert(Number(value)),
      interval: interval && [convert(interval[0]), convert(interval[1])],
    };
  };
  const known = { formationEnergy: measure('formation'), bandGap: measure('gap') };
  if (reference !== undefined && known.formationEnergy !== undefined) {
    const { hull, composition, own } = reference;
    const mixture = hull.at(composition, own);
    const hullDistance = measure('formation', mixture.energy);
    const lacking = missingRivals(hull, elementsOf(composition), hullDistance?.value ?? 0);
    const chance =
      lacking === undefined
        ? { probability: hullDistance && chanceOfAtMostZero(hullDistance) }
        : { unknown: asSentence(lacking) };
    return { ...known, hullDistance, decomposition: productsOf(mixture), ...chance };
  }
  const hullDistance = measure('hull');
  const stable = stableClassTarget(targets);
  const target = stable < 0 ? undefined : targets[stable];
  const learned =
    target?.kind === 'classification' ? predictions[stable].probabilities?.[target.classes[1]] : undefined;
  return {
    ...known,
    hullDistance,
    probability: learned ?? (hullDistance && chanceOfAtMostZero(hullDistance)),
  };
}
