import { mean } from '../../base/statistics.ts';
import type { Operations } from '../../compute/operations.ts';
import { type Matrix, tf } from '../../compute/tensorflow.ts';
import { batchGraphs } from '../../graph/batch.ts';
import type { Graph } from '../../graph/graph.ts';
import { applyHead, applyReadOut, type Network } from '../../nn/network.ts';
import { Pass } from '../../nn/pass.ts';
import { pool, whereLargest } from '../../nn/pooling.ts';

/** Rows whose mean over the sites is the pooled vector, whichever the pooling. */
function sharesOfPooled({ pooling }: Network, pass: Pass, features: Matrix, pooled: Matrix): Matrix {
  if (pooling === 'mean') return features;
  const { nodeMultiplicity, nodeShare } = pass.batch;
  if (pooling === 'sum') return tf.mul(features, nodeMultiplicity[0] / nodeShare[0]);
  const isLargest = tf.mul<Matrix>(
    whereLargest(features, pooled),
    pass.uploadRows(nodeMultiplicity.map(Math.sign), 1),
  );
  return tf.mul(tf.div(isLargest, pool(pass, isLargest, 'mean')), pooled);
}

/**
 * For each of the network's outputs that is asked for, and each site: how the output would move if that site
 * counted for more and the others for less. The influences on an output average to zero.
 */
export async function siteInfluences(
  { ops, network }: { ops: Operations; network: Network },
  values: Float32Array,
  graph: Graph,
  outputs: readonly number[],
): Promise<number[][]> {
  const pass = new Pass(ops, values, batchGraphs([graph]));
  const products = tf.tidy(() => {
    const features = applyReadOut(network, pass, network.nodeFeatures(pass));
    // A network that pools in its own way is differentiated by each node's features instead.
    const pooled = network.pool ? features : pool(pass, features, network.pooling);
    const shares = sharesOfPooled(network, pass, features, pooled);
    return outputs.map((output) => {
      const slope = tf.grad((x) => {
        const all = applyHead(network, pass, network.pool?.(pass, x as Matrix) ?? (x as Matrix));
        return tf.sum(
          tf.mul(
            all,
            tf.tensor2d(
              new Float32Array(all.size).map((_, index) => Number(index === output)),
              all.shape,
            ),
          ),
        );
      })(pooled);
      return tf.sum(tf.mul(shares, slope), 1);
    });
  });
  try {
    return (await Promise.all(products.map((product) => product.data()))).map((byNode) => {
      const bySite = Array.from(graph.nodeOfSite, (node) => byNode[node]);
      const average = mean(bySite);
      return bySite.map((value) => value - average);
    });
  } finally {
    tf.dispose(products);
    pass.dispose();
  }
}
