import type { EdgeList } from '../edges.ts';
import { EDGE } from '../kernels/edge-kernels.ts';
import type { AtomRows } from './atom-rows.ts';
import { growTo } from './memory.ts';
import type { PackedModel } from './packed-model.ts';
import { layOut, type StructureLayout, WIGNER_FLOATS } from './structure-layout.ts';

/** Puts a structure in the model's memory. `shares` has each thread's first receiver, then their number. */
export function upload(
  model: PackedModel,
  elements: Int32Array,
  { firstEdge, receivers, senders, vectors }: EdgeList,
  rows: AtomRows,
  shares: readonly number[],
): StructureLayout {
  const layout = layOut(model, {
    threads: shares.length - 1,
    atoms: elements.length,
    receivers: receivers.length,
    edges: senders.length,
    mostNeighbors: receivers.reduce(
      (most, _, place) => Math.max(most, firstEdge[place + 1] - firstEdge[place]),
      0,
    ),
    wignerSets: rows.wignerSets.length / WIGNER_FLOATS,
  });
  growTo(model.memory, layout.end);
  const [ints, floats] = [new Int32Array(model.memory.buffer), new Float32Array(model.memory.buffer)];
  ints.set(shares, layout.shares >> 2);
  ints.set(firstEdge, layout.firstEdge >> 2);
  ints.set(rows.firstCopy, layout.firstCopy >> 2);
  ints.set(rows.wignerOfRow, layout.wignerOfRow >> 2);
  floats.set(rows.wignerSets, layout.wignerSets >> 2);
  floats.set(vectors, layout.vectors >> 2);
  elements.forEach((element, site) => (ints[(layout.elements >> 2) + rows.rowOfSite[site]] = element));
  for (
    let edge = 0, at = (layout.records >> 2) + EDGE.sender;
    edge < senders.length;
    edge++, at += EDGE.words
  )
    ints[at] = rows.rowOfSite[senders[edge]];
  return layout;
}
