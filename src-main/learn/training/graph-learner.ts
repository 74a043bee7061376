import { crc32 } from 'node:zlib';
import { UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { graphSize } from '../../graph/graph.ts';
import type { Network } from '../../nn/network.ts';
import { checkGraphFits, floatsNeeded } from '../model/memory-limit.ts';
import type { Target } from '../model/targets.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import type { Engine } from './engine.ts';
import { BYSTANDER, type GraphLoader } from './graph-loader.ts';
import type { Learner, Preparation } from './learner.ts';

/** About as many edges take the time of one node, in every model here. */
const EDGES_PER_NODE_OF_WORK = 15;

/** For a network that reads graphs and is fitted to labels. Preparing builds and caches the graphs. */
export function graphLearner(
  network: Network,
  targets: readonly Target[],
  loader: GraphLoader,
  engine: Engine,
  { augment, device, targetWeights }: TrainingSettings,
): Learner {
  // Only the CPU's replicas share their batch statistics.
  const sharesStatistics = device === 'cpu' && network.weights.some(({ role }) => role === 'statistic');
  const prepare = (key: string): Preparation => {
    try {
      const graph = loader.graph(key);
      const { nodes, edges } = graphSize(graph);
      // Moving atoms ends their equivalence.
      const growth = augment.length > 0 ? Math.max(1, graph.nodeOfSite.length / nodes) : 1;
      const size = { nodes: nodes * growth, edges: edges * growth };
      checkGraphFits(network, size);
      return { floats: floatsNeeded(network, size), work: size.nodes + size.edges / EDGES_PER_NODE_OF_WORK };
    } catch (error) {
      if (error instanceof UserError) return { reason: error.message };
      throw error;
    }
  };
  return {
    prepare(keys) {
      const preparations = keys.map(prepare);
      loader.save?.();
      return preparations;
    },
    async gradient(values, part, { batchSize, labelCounts, stepSeed, partSeed }) {
      if (part.length === 0 && !sharesStatistics) return undefined;
      const graphs = part.map(
        ({ structure: key }) => loader.varied?.(key, new Random(stepSeed, crc32(key))) ?? loader.graph(key),
      );
      return engine.gradient(values, {
        graphs: part.length > 0 ? graphs : [BYSTANDER],
        labels: part.length > 0 ? part.flatMap(({ labels }) => labels) : [targets.map(() => NaN)],
        share: part.length / batchSize,
        labelCounts,
        targetWeights,
        seed: partSeed,
      });
    },
    predict: (values, keys, dropoutSeed) =>
      engine.predict(
        values,
        keys.map((key) => loader.graph(key)),
        dropoutSeed,
      ),
  };
}
