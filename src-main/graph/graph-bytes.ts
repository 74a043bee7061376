import { EMPTY_GRAPH, type Graph } from './graph.ts';

/** Raise this when the layout or the way of building changes; graphs cached before are then rebuilt. */
export const GRAPH_LAYOUT = 2;

const FIELDS = Object.keys(EMPTY_GRAPH) as (keyof Graph)[];

/** The length of each array as a 32-bit integer, then the arrays. */
export function graphToBytes(graph: Graph): Uint8Array {
  const arrays = FIELDS.map((field) => graph[field]);
  return Buffer.concat(
    [Int32Array.from(arrays, ({ length }) => length), ...arrays].map(
      (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    ),
  );
}

/** Copies, since typed arrays must be aligned. */
export function graphFromBytes(bytes: Uint8Array): Graph {
  const { buffer } = new Uint8Array(bytes);
  const graph: Record<keyof Graph, Int32Array | Float32Array> = { ...EMPTY_GRAPH };
  let start = 4 * FIELDS.length;
  new Int32Array(buffer, 0, FIELDS.length).forEach((length, index) => {
    const field = FIELDS[index];
    if (length > 0)
      graph[field] = new (graph[field] instanceof Int32Array ? Int32Array : Float32Array)(
        buffer,
        start,
        length,
      );
    start += 4 * length;
  });
  return graph as Graph;
}
