import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { mean, sum } from '../../base/statistics.ts';
import type { Composition } from '../../chem/composition.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import type { Estimate, Target } from '../model/targets.ts';

/** Keeps the coefficient of a rare element small, and that of an absent one zero. */
const RIDGE = 0.01;

export function fractionsOf(composition: Composition): Composition {
  const total = sum(composition.values());
  return new Map([...composition].map(([number, amount]) => [number, amount / total]));
}

/** Least squares for value = Σ amount × coefficient[Z − 1]. Missing values (NaN) are left out. */
export function fitElementCoefficients(
  compositions: readonly Composition[],
  values: readonly number[],
): number[] {
  const normal = Matrix.eye(ELEMENT_COUNT).mul(RIDGE);
  const moments = new Array<number>(ELEMENT_COUNT).fill(0);
  compositions.forEach((composition, index) => {
    if (Number.isNaN(values[index])) return;
    for (const [first, amount] of composition) {
      moments[first - 1] += amount * values[index];
      for (const [second, other] of composition) {
        normal.set(first - 1, second - 1, normal.get(first - 1, second - 1) + amount * other);
      }
    }
  });
  return new CholeskyDecomposition(normal).solve(Matrix.columnVector(moments)).to1DArray();
}

/** What a model must beat: one that sees nothing, and one that sees only the formula. */
export interface Baselines {
  mean(composition: Composition): Estimate;
  composition(composition: Composition): Estimate;
}

/** For classes, each class's indicator is fitted as a quantity, and the results are made into probabilities. */
export function fitBaselines(
  target: Target,
  compositions: readonly Composition[],
  labels: readonly number[],
): Baselines {
  const columns =
    target.kind === 'regression'
      ? [labels]
      : target.classes.map((_, index) =>
          labels.map((label) => (Number.isNaN(label) ? NaN : Number(label === index))),
        );
  const means = columns.map((column) => mean(column.filter((value) => !Number.isNaN(value))));
  const fractions = compositions.map(fractionsOf);
  const coefficients = columns.map((column, index) =>
    fitElementCoefficients(
      fractions,
      column.map((value) => value - means[index]),
    ),
  );
  return {
    mean: () => means,
    composition(composition) {
      const parts = [...fractionsOf(composition)];
      const fitted = coefficients.map(
        (byElement, index) =>
          means[index] + sum(parts.map(([number, share]) => share * byElement[number - 1])),
      );
      if (target.kind === 'regression') return fitted;
      const odds = fitted.map((value) => Math.max(0.01, value));
      return odds.map((odd) => odd / sum(odds));
    },
  };
}
