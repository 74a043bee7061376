import { compositionOf } from '../../chem/composition.ts';
import { element } from '../../chem/elements.ts';
import { isOrdered, type Structure } from '../../chem/structure.ts';
import type { ModelDescription } from './model.ts';

/** Reasons to doubt a prediction. `novelty` is the distance to the training data, with 1 as the largest usual one. */
export function predictionWarnings(
  description: ModelDescription,
  structure: Structure,
  ofGraph: readonly (string | false)[],
  novelty: number | null,
): string[] {
  const symbols = [...compositionOf(structure).keys()].map((number) => element(number).symbol);
  const unseen = symbols.filter((symbol) => !description.elements.includes(symbol));
  return [
    unseen.length > 0 && `The model never saw ${unseen.join(', ')}, so do not trust this prediction.`,
    ...ofGraph,
    !isOrdered(structure) &&
      'The structure is disordered. The model sees each shared or partly empty site as the average of its occupants.',
    description.crystalsOnly === true &&
      structure.pbc.includes(false) &&
      'The model learned from crystals only, and this structure is not one.',
    novelty !== null &&
      novelty > 1 &&
      'This structure is far from the training data, so its error may exceed the interval.',
  ].filter((warning) => warning !== false);
}
