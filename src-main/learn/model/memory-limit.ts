import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import type { GraphSize } from '../../graph/graph.ts';
import type { Network } from '../../nn/network.ts';

/** The graphs that go through a network together may need this many floats (400 MB); a larger batch goes in parts. */
export const FLOATS_PER_PART = 1e8;

/** WebAssembly's memory ends at 4 GB, with a crash. One graph cannot be split, so it may take half of that. */
const FLOATS_PER_GRAPH = 5e8;

export function floatsNeeded({ floatsPer }: Network, { nodes, edges }: GraphSize): number {
  return floatsPer.node * nodes + floatsPer.edge * edges;
}

export function checkGraphFits(network: Network, size: GraphSize): void {
  if (floatsNeeded(network, size) <= FLOATS_PER_GRAPH) return;
  const graph = `${counted(size.nodes, 'inequivalent atom')} and ${counted(size.edges, 'edge')}`;
  throw new UserError(`its graph of ${graph} needs more than 2 GB in this model`);
}
