// After PyTorch Geometric Signed Directed (He et al. 2023).
import { sum } from '../../base/statistics.ts';
import type { EdgeTable } from '../../subjects/subjects.ts';
import { largestEigenvectors, type Operator } from './eigenvectors.ts';
import type { NetworkOptions } from './options.ts';

export type SpectralKind = Exclude<NetworkOptions['spectral'], 'auto' | 'none'>;

/** (A + back × Aᵀ) x */
function product({ sources, targets, weights }: EdgeTable, x: Float64Array, back = 1): Float64Array {
  const result = new Float64Array(x.length);
  for (let edge = 0; edge < weights.length; edge++) {
    result[sources[edge]] += weights[edge] * x[targets[edge]];
    result[targets[edge]] += back * weights[edge] * x[sources[edge]];
  }
  return result;
}

function degreesOf(edges: EdgeTable, nodes: number): Float64Array {
  return product({ ...edges, weights: edges.weights.map(Math.abs) }, new Float64Array(nodes).fill(1));
}

/** D^-1/2 M D^-1/2 */
function normalised(apply: Operator, degrees: Float64Array): Operator {
  const factors = degrees.map((degree) => (degree > 0 ? 1 / Math.sqrt(degree) : 0));
  const scaled = (x: Float64Array): Float64Array => {
    const result = new Float64Array(x.length);
    for (let node = 0; node < x.length; node++) result[node] = x[node] * factors[node];
    return result;
  };
  return (x) => scaled(apply(scaled(x)));
}

/** The positive and the negative edges each get a faint edge between all pairs, which keeps stray parts from leading. */
function regularisedAdjacency(
  edges: EdgeTable,
  nodes: number,
  normalisation: NetworkOptions['normalisation'],
): Operator {
  const [positive, negative] = [1, -1].map((sign) => {
    const own = { ...edges, weights: edges.weights.map((weight) => Math.max(0, sign * weight)) };
    const degrees = degreesOf(own, nodes);
    const tau = (0.25 * sum(degrees)) / nodes;
    const apply: Operator = (x) => {
      const [result, faint] = [product(own, x), (tau * sum(x)) / nodes];
      for (let node = 0; node < nodes; node++) result[node] += faint;
      return result;
    };
    return { apply, degrees: degrees.map((degree) => degree + tau) };
  });
  const difference =
    (a: Operator, b: Operator, factor: number): Operator =>
    (x) => {
      const [result, other] = [a(x), b(x)];
      for (let node = 0; node < nodes; node++) result[node] = factor * (result[node] - other[node]);
      return result;
    };
  if (normalisation === 'separate')
    return difference(
      normalised(positive.apply, positive.degrees),
      normalised(negative.apply, negative.degrees),
      0.5,
    );
  const degrees = positive.degrees.map((degree, node) => degree + negative.degrees[node]);
  // Dividing by the largest degree only brings the eigenvalues within ±1.
  return normalised(
    difference(positive.apply, negative.apply, 1),
    normalisation === 'none' ? degrees.fill(degrees.reduce((a, b) => Math.max(a, b))) : degrees,
  );
}

/** Columns of [nodes], each of length 1. */
export function spectralFeatures(
  edges: EdgeTable,
  nodes: number,
  kind: SpectralKind,
  { spectralCount, normalisation }: Pick<NetworkOptions, 'spectralCount' | 'normalisation'>,
): Float64Array[] {
  if (kind === 'regularised-adjacency')
    return largestEigenvectors(regularisedAdjacency(edges, nodes, normalisation), nodes, spectralCount)
      .vectors;
  const degrees = degreesOf(edges, nodes);
  // The smallest eigenvalues of I − D^-1/2 A D^-1/2, with D of the edges' sizes (Kunegis et al. 2010).
  if (kind === 'signed-laplacian')
    return largestEigenvectors(
      normalised((x) => product(edges, x), degrees),
      nodes,
      spectralCount,
    ).vectors;
  // The real and imaginary parts of the eigenvectors of i(A − Aᵀ) span what those of −(A − Aᵀ)² do (Cucuringu et al. 2020).
  const skew = normalised((x) => product(edges, x, -1), degrees);
  return largestEigenvectors((x) => skew(skew(x)).map((value) => -value), nodes, 2 * spectralCount).vectors;
}
