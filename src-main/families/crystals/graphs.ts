import { UserError } from '../../base/errors.ts';
import { asSentence, formatNumber } from '../../base/text.ts';
import { IMPOSSIBLE_SHARE, impossibleDensity } from '../../chem/contacts.ts';
import { type ChemicalElement, element } from '../../chem/elements.ts';
import { buildGraph } from '../../graph/build-graph.ts';
import type { Graph, GraphSettings } from '../../graph/graph.ts';
import { findPairs } from '../../graph/pairs.ts';
import type { ModelDescription } from '../../learn/model/model.ts';
import type { StructureReader } from '../../learn/model/predictor.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { cachedLoader, type GraphLoader, type GraphSource } from '../../learn/training/graph-loader.ts';
import { augment } from './augmentation.ts';

export function graphSettingsOf({ arch, graph }: ModelDescription, reduce = true): GraphSettings {
  if (graph === undefined) throw new UserError(`This ${arch} model does not read atoms in space.`);
  return { ...graph, reduce };
}

export function crystalLoader(
  source: GraphSource,
  description: ModelDescription,
  settings: TrainingSettings,
): GraphLoader {
  const shape = graphSettingsOf(description, settings.reduce);
  const { cutoff, neighbors = 0, fade = false, cell = false, reduce } = shape;
  const recipe = [cutoff, neighbors, fade, cell, reduce].map(Number).join('/');
  return cachedLoader(source, recipe, settings, (key, random) =>
    buildGraph(random ? augment(source.structure(key), settings, random) : source.structure(key), shape),
  );
}

/** From the graph, which holds the nearest neighbours already. */
function closeContact({
  featureNode,
  featureNumber,
  featureValue,
  receiver,
  sender,
  distance,
}: Graph): string | undefined {
  const smallest: (ChemicalElement | undefined)[] = [];
  const occupancy: (number | undefined)[] = [];
  featureNode.forEach((node, row) => {
    const own = element(featureNumber[row]);
    occupancy[node] = (occupancy[node] ?? 0) + featureValue[row];
    if (own.covalentRadius < (smallest[node]?.covalentRadius ?? Infinity)) smallest[node] = own;
  });
  // Sites that are half empty may be each other's alternatives.
  const atoms = smallest.map((own, node) => ((occupancy[node] ?? 0) > 0.505 ? own : undefined));
  for (let edge = 0; edge < distance.length; edge++) {
    const [one, other] = [atoms[receiver[edge]], atoms[sender[edge]]];
    if (one === undefined || other === undefined) continue;
    if (distance[edge] < IMPOSSIBLE_SHARE * (one.covalentRadius + other.covalentRadius))
      return `${one.symbol} and ${other.symbol} are ${formatNumber(distance[edge])} Å apart, which is impossibly close`;
  }
  return undefined;
}

export function crystalReader(description: ModelDescription): StructureReader {
  const shape = graphSettingsOf(description);
  return {
    graphOf: (structure) => ({
      graph: buildGraph(structure, shape),
      sites: [...structure.speciesOfSite.keys()],
    }),
    impossibility(structure, graph) {
      const fault = closeContact(graph) ?? impossibleDensity(structure);
      return fault && asSentence(`${fault}; check the cell and its unit`);
    },
    warningsAbout: ({ pbc }, graph) => [
      new Set(graph.receiver).size < graph.nodeMultiplicity.length &&
        pbc.includes(true) &&
        `An atom has no neighbour within ${formatNumber(shape.cutoff)} Å; check the cell and its unit.`,
    ],
    reachOf: (structure) => [...findPairs(structure, shape).reach],
  };
}
