import { formatNumber } from '../../base/text.ts';
import { compositionOf } from '../../chem/composition.ts';
import { IMPOSSIBLE_SHARE } from '../../chem/contacts.ts';
import { element } from '../../chem/elements.ts';
import { isOrdered, type Structure } from '../../chem/structure.ts';
import type { Graph } from '../../graph/graph.ts';
import type { ModelDescription } from './model.ts';

function impossibleDistance({
  featureNode,
  featureNumber,
  featureValue,
  receiver,
  sender,
  distance,
}: Graph): string | false {
  const numbers: (number | undefined)[] = [];
  // Sites that are half empty may be each other's alternatives.
  featureNode.forEach((node, row) => {
    if (featureValue[row] > 0.5) numbers[node] = featureNumber[row];
  });
  for (let edge = 0; edge < distance.length; edge++) {
    const [first, second] = [numbers[receiver[edge]], numbers[sender[edge]]];
    if (first === undefined || second === undefined) continue;
    const [one, other] = [element(first), element(second)];
    if (distance[edge] < IMPOSSIBLE_SHARE * (one.covalentRadius + other.covalentRadius))
      return `${one.symbol} and ${other.symbol} are ${formatNumber(distance[edge])} Å apart, which is impossibly close; check the cell and its unit.`;
  }
  return false;
}

/** Reasons to doubt a prediction. `novelty` is the distance to the training data, with 1 as the largest usual one. */
export function doubtsAbout(
  description: ModelDescription,
  structure: Structure,
  graph: Graph,
  novelty: number | null,
): string[] {
  const symbols = [...compositionOf(structure).keys()].map((number) => element(number).symbol);
  const unseen = symbols.filter((symbol) => !description.elements.includes(symbol));
  const isLonely =
    new Set(graph.receiver).size < graph.nodeMultiplicity.length && structure.pbc.includes(true);
  return [
    unseen.length > 0 && `The model never saw ${unseen.join(', ')}, so do not trust this prediction.`,
    description.graph !== undefined && impossibleDistance(graph),
    isLonely &&
      description.graph !== undefined &&
      `An atom has no neighbour within ${formatNumber(description.graph.cutoff)} Å; check the cell and its unit.`,
    !isOrdered(structure) &&
      'The structure is disordered. The model sees each shared or partly empty site as the average of its occupants.',
    description.crystalsOnly === true &&
      structure.pbc.includes(false) &&
      'The model learned from crystals only, and this structure is not one.',
    novelty !== null &&
      novelty > 1 &&
      'This structure is far from the training data, so its error may exceed the interval.',
  ].filter((doubt) => doubt !== false);
}
