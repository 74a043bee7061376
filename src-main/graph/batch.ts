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
  const [nodes, features, edges] = [total('nodeMultiplicity'), total('featureValue'), total('distance')];
  const batch: Batch = {
    graphCount: graphs.length,
    nodeOfSite: new Int32Array(total('nodeOfSite')),
    partnerOfSite: new Int32Array(total('partnerOfSite')),
    stepOfSite: new Int32Array(total('stepOfSite')),
    nodeValues: new Float32Array(total('nodeValues')),
    graphOfNode: new Int32Array(nodes),
    nodeShare: new Float32Array(nodes),
    nodeMultiplicity: new Float32Array(nodes),
    featureNode: new Int32Array(features),
    featureNumber: new Int32Array(features),
    featureValue: new Float32Array(features),
    receiver: new Int32Array(edges),
    sender: new Int32Array(edges),
    distance: new Float32Array(edges),
    edgeWeight: new Float32Array(edges),
    cellFeatures: new Float32Array(graphs.flatMap((graph) => [...graph.cellFeatures])),
  };
  let [firstSite, firstNode, firstFeature, firstEdge, firstValue] = [0, 0, 0, 0, 0];
  const renumber = (from: Int32Array, into: Int32Array, offset: number): void => {
    for (let index = 0; index < from.length; index++) into[offset + index] = from[index] + firstNode;
  };
  graphs.forEach((graph, index) => {
    graph.nodeMultiplicity.forEach((multiplicity, node) => {
      batch.graphOfNode[firstNode + node] = index;
      batch.nodeShare[firstNode + node] = multiplicity / graph.nodeOfSite.length;
    });
    renumber(graph.nodeOfSite, batch.nodeOfSite, firstSite);
    if (graph.stepOfSite.length > 0) batch.stepOfSite.set(graph.stepOfSite, firstSite);
    renumber(graph.partnerOfSite, batch.partnerOfSite, firstSite);
    batch.nodeValues.set(graph.nodeValues, firstValue);
    batch.nodeMultiplicity.set(graph.nodeMultiplicity, firstNode);
    renumber(graph.featureNode, batch.featureNode, firstFeature);
    batch.featureNumber.set(graph.featureNumber, firstFeature);
    batch.featureValue.set(graph.featureValue, firstFeature);
    renumber(graph.receiver, batch.receiver, firstEdge);
    renumber(graph.sender, batch.sender, firstEdge);
    batch.distance.set(graph.distance, firstEdge);
    batch.edgeWeight.set(graph.edgeWeight, firstEdge);
    firstSite += graph.nodeOfSite.length;
    firstNode += graph.nodeMultiplicity.length;
    firstFeature += graph.featureValue.length;
    firstEdge += graph.distance.length;
    firstValue += graph.nodeValues.length;
  });
  return batch;
}
