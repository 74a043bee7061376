// A model may have outputs of its own for the hull energy and for "stable". They know only the hull that it learned
// from, so they give way to a verdict that comes from elsewhere.
import { toEvPerAtom } from '../../stability/label-roles.ts';
import type { ExplainedTarget, TargetPrediction } from './predictor.ts';
import { type Stability, stableClassTarget, targetWithRole } from './stability.ts';
import type { Target } from './targets.ts';

type Predicted = TargetPrediction & Partial<ExplainedTarget>;

/** It keeps its place among the targets, but has no value. */
export function withheld<Own extends Predicted>(own: Own): Own {
  const none = { interval: undefined, probabilities: undefined, sites: undefined, contributions: undefined };
  return { ...own, ...none, value: 'unknown' };
}

export function hasValue({ value, probabilities }: TargetPrediction): boolean {
  return typeof value === 'number' || probabilities !== undefined;
}

function asHullEnergy<Own extends Predicted>(
  own: Own,
  { hullDistance }: Stability,
  formation?: Predicted,
): Own {
  if (hullDistance === undefined) return withheld(own);
  const evPerUnit = toEvPerAtom(own.unit) ?? 1;
  const above = (distance: number): number => Math.max(0, distance) / evPerUnit;
  const value = above(hullDistance.value);
  // The hull is the same for every atom, so each moves the distance as it moves the formation energy.
  const influence = formation?.influence?.map(
    (part) => (part * (toEvPerAtom(formation.unit) ?? 1)) / evPerUnit,
  );
  return {
    ...own,
    value,
    interval: hullDistance.interval?.map(above),
    ...(influence && {
      influence,
      contributions: influence.map((part) => (value + part) / influence.length),
    }),
  };
}

function asStableClass<Own extends Predicted>(own: Own, target: Target, { probability }: Stability): Own {
  // The verdict's probability is of lying on the hull, and says nothing of a class with a margin.
  if (probability === undefined || target.kind !== 'classification' || (target.rule?.threshold ?? 0) !== 0)
    return withheld(own);
  const [no, yes] = target.classes;
  return {
    ...own,
    value: probability >= 0.5 ? yes : no,
    probabilities: { [no]: 1 - probability, [yes]: probability },
  };
}

/** The predictions, with the hull energy and the class "stable" as `stability` has them. */
export function agreeingWith<Own extends Predicted>(
  stability: Stability,
  targets: readonly Target[],
  predictions: readonly Own[],
): Own[] {
  const known = stability.unknown === undefined ? stability : {};
  const formation = predictions.find((_, index) => index === targetWithRole(targets, 'formation'));
  const [hull, stable] = [targetWithRole(targets, 'hull'), stableClassTarget(targets)];
  return predictions.map((own, index) => {
    if (index === hull) return asHullEnergy(own, known, formation);
    return index === stable ? asStableClass(own, targets[index], known) : own;
  });
}
