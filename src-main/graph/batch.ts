import type { Graph } from './graph.ts';

/** Several graphs as one, with their nodes renumbered. */
export interface Batch extends Graph {
  readonly graphCount: number;
  /** [nodes] */
  readonly graphOfNode: Int32Array;
  /** Each node's share of its graph's sites, which turns a sum over nodes into a mean over sites: [nodes]. */
  readonly nodeShare: Float32Array;
}

export function batchGraphs(graphs: readonly Graph[]): Batch {
  const total = (field: keyof Graph): number => graphs.reduce((sum, graph) => sum + graph[field].length, 0);
  const [nodes, occupants, edges] = [total('nodeMultiplicity'), total('occupancy'), total('distance')];
  const batch: Batch = {
    graphCount: graphs.length,
    nodeOfSite: new Int32Array(total('nodeOfSite')),
    graphOfNode: new Int32Array(nodes),
    nodeShare: new Float32Array(nodes),
    nodeMultiplicity: new Float32Array(nodes),
    occupantNode: new Int32Array(occupants),
    occupantAtomicNumber: new Int32Array(occupants),
    occupancy: new Float32Array(occupants),
    receiver: new Int32Array(edges),
    sender: new Int32Array(edges),
    distance: new Float32Array(edges),
    edgeWeight: new Float32Array(edges),
    cellFeatures: new Float32Array(graphs.flatMap((graph) => [...graph.cellFeatures])),
  };
  let [firstSite, firstNode, firstOccupant, firstEdge] = [0, 0, 0, 0];
  const renumber = (from: Int32Array, into: Int32Array, offset: number): void => {
    for (let index = 0; index < from.length; index++) into[offset + index] = from[index] + firstNode;
  };
  graphs.forEach((graph, index) => {
    graph.nodeMultiplicity.forEach((multiplicity, node) => {
      batch.graphOfNode[firstNode + node] = index;
      batch.nodeShare[firstNode + node] = multiplicity / graph.nodeOfSite.length;
    });
    renumber(graph.nodeOfSite, batch.nodeOfSite, firstSite);
    batch.nodeMultiplicity.set(graph.nodeMultiplicity, firstNode);
    renumber(graph.occupantNode, batch.occupantNode, firstOccupant);
    batch.occupantAtomicNumber.set(graph.occupantAtomicNumber, firstOccupant);
    batch.occupancy.set(graph.occupancy, firstOccupant);
    renumber(graph.receiver, batch.receiver, firstEdge);
    renumber(graph.sender, batch.sender, firstEdge);
    batch.distance.set(graph.distance, firstEdge);
    batch.edgeWeight.set(graph.edgeWeight, firstEdge);
    firstSite += graph.nodeOfSite.length;
    firstNode += graph.nodeMultiplicity.length;
    firstOccupant += graph.occupancy.length;
    firstEdge += graph.distance.length;
  });
  return batch;
}
