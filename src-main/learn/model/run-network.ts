import { Random } from '../../base/random.ts';
import type { Operations } from '../../compute/operations.ts';
import { tf } from '../../compute/tensorflow.ts';
import { batchGraphs } from '../../graph/batch.ts';
import type { Graph } from '../../graph/graph.ts';
import { forward, forwardBySite, type Network } from '../../nn/network.ts';
import { Pass } from '../../nn/pass.ts';
import { pool } from '../../nn/pooling.ts';

/** What one set of weights makes of some graphs. */
export interface NetworkReading {
  /** [rows, outputs]. A row is a graph, or with per-site targets a site. */
  readonly outputs: Float32Array;
  /** The mean of the sites' last features, [graphs, features]. */
  readonly embeddings: Float32Array;
}

/** With a `dropoutSeed` it is one Monte Carlo sample. */
export async function readNetwork(
  { ops, network, perSite }: { ops: Operations; network: Network; perSite: boolean },
  values: Float32Array,
  graphs: readonly Graph[],
  dropoutSeed?: number,
): Promise<NetworkReading> {
  const sampling = dropoutSeed === undefined ? undefined : new Random(dropoutSeed);
  const pass = new Pass(ops, values, batchGraphs(graphs), undefined, sampling);
  const tensors = tf.tidy(() => {
    const features = network.nodeFeatures(pass);
    return [(perSite ? forwardBySite : forward)(network, pass, features), pool(pass, features, 'mean')];
  });
  try {
    const [outputs, embeddings] = await Promise.all(tensors.map((tensor) => tensor.data<'float32'>()));
    return { outputs, embeddings };
  } finally {
    tf.dispose(tensors);
    pass.dispose();
  }
}
