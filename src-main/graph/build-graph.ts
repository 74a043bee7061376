import { speciesAt, type Structure } from '../chem/structure.ts';
import { withGeometry } from '../molecules/conformer.ts';
import { cellFeatures } from './cell-features.ts';
import { findEquivalentSites } from './equivalent-sites.ts';
import { EMPTY_GRAPH, type Graph, type GraphSettings } from './graph.ts';
import { findPairs, type Pairs } from './pairs.ts';
import { fading } from './reach.ts';

type Edges = Pick<Graph, 'receiver' | 'sender' | 'distance' | 'edgeWeight'>;

/** The pairs of each node's first site, sorted by (shell, receiver, sender), with equal ones merged in a reduced graph. */
function collectEdges(
  pairs: Pairs,
  nodeOfSite: Int32Array,
  firstSites: readonly number[],
  settings: GraphSettings,
): Edges {
  const nodes = firstSites.length;
  const endsByShell = pairs.shellDistance.map((): number[] => []);
  firstSites.forEach((site, node) => {
    for (let pair = pairs.start[site]; pair < pairs.start[site + 1]; pair++) {
      endsByShell[pairs.shell[pair]].push(node * nodes + nodeOfSite[pairs.neighbor[pair]]);
    }
  });
  const [receiver, sender, distance, multiplicity]: number[][] = [[], [], [], []];
  endsByShell.forEach((ends, shell) => {
    ends.sort((a, b) => a - b);
    ends.forEach((code, index) => {
      if (settings.reduce && index > 0 && ends[index - 1] === code) {
        multiplicity[multiplicity.length - 1]++;
        return;
      }
      receiver.push(Math.floor(code / nodes));
      sender.push(code % nodes);
      distance.push(pairs.shellDistance[shell]);
      multiplicity.push(1);
    });
  });
  return {
    receiver: new Int32Array(receiver),
    sender: new Int32Array(sender),
    distance: new Float32Array(distance),
    edgeWeight: Float32Array.from(multiplicity, (count, edge) =>
      settings.fade === true
        ? count * fading(distance[edge] / pairs.reach[firstSites[receiver[edge]]])
        : count,
    ),
  };
}

export function buildGraph(given: Structure, settings: GraphSettings): Graph {
  const structure = withGeometry(given);
  const pairs = findPairs(structure, settings);
  const classes = settings.reduce ? findEquivalentSites(structure.speciesOfSite, pairs) : undefined;
  const nodeOfSite = classes ?? structure.speciesOfSite.map((_, site) => site);
  const firstSites: number[] = [];
  const multiplicity: number[] = [];
  nodeOfSite.forEach((node, site) => {
    if (node === firstSites.length) {
      firstSites.push(site);
      multiplicity.push(0);
    }
    multiplicity[node]++;
  });
  const occupants = firstSites.flatMap((site, node) =>
    speciesAt(structure, site).map((part) => ({ node, ...part })),
  );
  return {
    ...EMPTY_GRAPH,
    nodeOfSite,
    nodeMultiplicity: new Float32Array(multiplicity),
    featureNode: Int32Array.from(occupants, ({ node }) => node),
    featureNumber: Int32Array.from(occupants, ({ atomicNumber }) => atomicNumber),
    featureValue: Float32Array.from(occupants, ({ occupancy }) => occupancy),
    ...collectEdges(pairs, nodeOfSite, firstSites, settings),
    cellFeatures: new Float32Array(settings.cell === true ? cellFeatures(structure) : []),
  };
}
