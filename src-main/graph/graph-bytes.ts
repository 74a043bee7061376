import type { Graph } from './graph.ts';

/** Raise this when the layout or the way of building changes; graphs cached before are then rebuilt. */
export const GRAPH_LAYOUT = 1;

/** Sites, nodes, occupants, edges and cell features, as 32-bit integers. The arrays follow in the order of `Graph`. */
const HEADER_BYTES = 20;

export function graphToBytes(graph: Graph): Uint8Array {
  const { nodeOfSite, nodeMultiplicity, occupancy, distance, cellFeatures } = graph;
  const arrays = [
    Int32Array.of(
      nodeOfSite.length,
      nodeMultiplicity.length,
      occupancy.length,
      distance.length,
      cellFeatures.length,
    ),
    nodeOfSite,
    nodeMultiplicity,
    graph.occupantNode,
    graph.occupantAtomicNumber,
    occupancy,
    graph.receiver,
    graph.sender,
    distance,
    graph.edgeWeight,
    cellFeatures,
  ];
  const bytes = new Uint8Array(arrays.reduce((sum, array) => sum + array.byteLength, 0));
  let offset = 0;
  for (const array of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), offset);
    offset += array.byteLength;
  }
  return bytes;
}

/** Copies, since typed arrays must be aligned. */
export function graphFromBytes(bytes: Uint8Array): Graph {
  const { buffer } = new Uint8Array(bytes);
  const [sites, nodes, occupants, edges, features] = new Int32Array(buffer, 0, 5);
  let end = HEADER_BYTES;
  const advance = (length: number): number => (end += 4 * length) - 4 * length;
  const integers = (length: number): Int32Array => new Int32Array(buffer, advance(length), length);
  const floats = (length: number): Float32Array => new Float32Array(buffer, advance(length), length);
  return {
    nodeOfSite: integers(sites),
    nodeMultiplicity: floats(nodes),
    occupantNode: integers(occupants),
    occupantAtomicNumber: integers(occupants),
    occupancy: floats(occupants),
    receiver: integers(edges),
    sender: integers(edges),
    distance: floats(edges),
    edgeWeight: floats(edges),
    cellFeatures: floats(features),
  };
}
