import { type ComputedValues, fromVoigt, toVoigt } from '../../chem/calculation.ts';
import { matrixOf } from '../../chem/matrix.ts';
import type { Evaluation } from '../../simulate/potential.ts';
import type { LossSlopes } from './gradient.ts';

/** What the error of one frame's energy, of one atom's force and of one frame's stress count for. */
export type LossWeights = Readonly<Record<'energy' | 'forces' | 'stress', number>>;

/**
 * One frame's part of the loss that Nequix is trained on: the absolute error of the energy per atom, the length of each
 * atom's force error, and the mean absolute error of the nine entries of the stress. A missing label adds nothing.
 */
export function forceLoss(
  prediction: Evaluation,
  labels: Pick<ComputedValues, 'energy' | 'forces' | 'stress'>,
  weights: LossWeights,
): LossSlopes & { readonly loss: number } {
  const atoms = prediction.energies.length;
  const energyError = (prediction.energy - (labels.energy ?? prediction.energy)) / atoms;
  let loss = weights.energy * Math.abs(energyError);
  const forces = prediction.forces.map((force, at) => force - (labels.forces?.[at] ?? force));
  for (let at = 0; at < forces.length; at += 3) {
    const length = Math.hypot(forces[at], forces[at + 1], forces[at + 2]);
    loss += weights.forces * length;
    if (length > 0) for (let axis = 0; axis < 3; axis++) forces[at + axis] *= weights.forces / length;
  }
  const energy = (weights.energy * Math.sign(energyError)) / atoms;
  if (!prediction.stress || !labels.stress) return { loss, energy, forces };
  const [predicted, wanted] = [prediction.stress, labels.stress].map(fromVoigt);
  const errors = matrixOf((row, column) => predicted[row][column] - wanted[row][column]);
  for (const error of errors.flat()) loss += (weights.stress * Math.abs(error)) / 9;
  const slopes = matrixOf(
    (row, column) => ((row === column ? 1 : 2) * weights.stress * Math.sign(errors[row][column])) / 9,
  );
  return { loss, energy, forces, stress: toVoigt(slopes) };
}
