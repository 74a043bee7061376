/** What a graph is built with. Part of a model file and of a cached graph's key. */
export interface GraphSettings {
  /** Å */
  readonly cutoff: number;
  /** If given, a site keeps only this many nearest neighbours, and any that tie with the last. */
  readonly neighbors?: number;
  /** Instead of ending sharply, the neighbours fade out, so that nothing jumps when an atom moves. */
  readonly fade?: boolean;
  /** Whether to describe the cell in `cellFeatures`. */
  readonly cell?: boolean;
  /** Whether sites that must compute the same values share a node. Changes the speed, never the result. */
  readonly reduce: boolean;
}

/**
 * A structure as a network sees it. A node stands for one or more equivalent sites, and an edge for one or more
 * neighbours of one such site, so every sum, mean and statistic must be weighted by how many.
 */
export interface Graph {
  /** [sites]. In a network the sites are the nodes or links that are asked about. */
  readonly nodeOfSite: Int32Array;
  /** Where the sites are links, their other ends. Else empty. */
  readonly partnerOfSite: Int32Array;
  /** Where the sites are gaps in a signal, their steps in the window. */
  readonly stepOfSite: Int32Array;
  /** The sites that each node stands for, [nodes]. */
  readonly nodeMultiplicity: Float32Array;

  /**
   * The features that are not zero, numbered from 1. In a structure the number is the atomic number and the value
   * the occupancy, so a shared site has several.
   */
  readonly featureNode: Int32Array;
  readonly featureNumber: Int32Array;
  readonly featureValue: Float32Array;
  /** [nodes, ·]: the rank of a lifted graph's cell, or a signal's window. Else empty. */
  readonly nodeValues: Float32Array;

  /** [edges], by rising distance, which lets the kernels reuse the work done for a distance. */
  readonly receiver: Int32Array;
  readonly sender: Int32Array;
  /** Å. In a graph without geometry, the number of the edge’s type. */
  readonly distance: Float32Array;
  /** The neighbours that an edge stands for, times their fading. */
  readonly edgeWeight: Float32Array;

  /** See `cellFeatures`; empty unless asked for. */
  readonly cellFeatures: Float32Array;
}

export const EMPTY_GRAPH: Graph = {
  nodeOfSite: new Int32Array(),
  partnerOfSite: new Int32Array(),
  stepOfSite: new Int32Array(),
  nodeMultiplicity: new Float32Array(),
  featureNode: new Int32Array(),
  featureNumber: new Int32Array(),
  featureValue: new Float32Array(),
  nodeValues: new Float32Array(),
  receiver: new Int32Array(),
  sender: new Int32Array(),
  distance: new Float32Array(),
  edgeWeight: new Float32Array(),
  cellFeatures: new Float32Array(),
};

export interface GraphSize {
  readonly nodes: number;
  readonly edges: number;
}

export function graphSize(graph: Graph): GraphSize {
  return { nodes: graph.nodeMultiplicity.length, edges: graph.receiver.length };
}
