// A row of `nodes` is [receiver's gate, receiver's core, sender's gate, sender's core], and one of `table` is
// [gate, core], each part `width` wide. Results are added to outputs, which the caller clears.
import { EdgeList } from './edge-list';
import { interpolate, spread } from './radial-table';
import { addProductTo, addTo, decay, one, sigmoid, sigmoidFromDecay, softplusFromDecay } from './vector-math';

function sumOf(receiver: usize, sender: usize, radial: usize, at: usize): v128 {
  return f32x4.add(f32x4.add(v128.load(receiver + at), v128.load(sender + at)), v128.load(radial + at));
}

/** `scratch` holds 2 rows. */
export function gatedSum(
  out: usize,
  nodes: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  constants: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  for (let edge: usize = 0; edge < edges.count; ) {
    interpolate(scratch, table, edges.position(edge), 2 * bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const receiver = edges.receiverRow(nodes, edge, 4 * bytes);
      const sender = edges.senderRow(nodes, edge, 4 * bytes) + 2 * bytes;
      const target = edges.receiverRow(out, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      for (let at: usize = 0; at < bytes; at += 16) {
        const gate = sigmoid(sumOf(receiver, sender, scratch, at), constants);
        const core = sumOf(receiver, sender, scratch, at + bytes);
        addProductTo(target + at, f32x4.mul(gate, weight), softplusFromDecay(core, decay(core, constants), constants));
      }
    }
  }
}

/** Recomputes the activations, so nothing is stored per edge. `scratch` holds 6 rows. */
export function gatedSumGradient(
  dNodes: usize,
  dTable: usize,
  dOut: usize,
  nodes: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  constants: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  const dRadial = scratch + 2 * bytes;
  const gates = scratch + 4 * bytes;
  memory.fill(dRadial, 0, 2 * bytes);
  for (let edge: usize = 0; edge < edges.count; ) {
    const position = edges.position(edge);
    interpolate(scratch, table, position, 2 * bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const receiver = edges.receiverRow(nodes, edge, 4 * bytes);
      const sender = edges.senderRow(nodes, edge, 4 * bytes) + 2 * bytes;
      const incoming = edges.receiverRow(dOut, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      // Short loops, because one long one runs out of registers.
      for (let at: usize = 0; at < bytes; at += 16) {
        v128.store(gates + at, sigmoid(sumOf(receiver, sender, scratch, at), constants));
      }
      for (let at: usize = 0; at < bytes; at += 16) {
        const core = sumOf(receiver, sender, scratch, at + bytes);
        const decayed = decay(core, constants);
        const gate = v128.load(gates + at);
        const gated = f32x4.mul(f32x4.mul(v128.load(incoming + at), weight), gate);
        const closing = f32x4.mul(gated, f32x4.sub(one(constants), gate));
        v128.store(gates + at, f32x4.mul(closing, softplusFromDecay(core, decayed, constants)));
        v128.store(gates + at + bytes, f32x4.mul(gated, sigmoidFromDecay(core, decayed, constants)));
      }
      const dReceiver = receiver - nodes + dNodes;
      const dSender = sender - nodes + dNodes;
      for (let at: usize = 0; at < 2 * bytes; at += 16) {
        const gradient = v128.load(gates + at);
        addTo(dReceiver + at, gradient);
        addTo(dSender + at, gradient);
        addTo(dRadial + at, gradient);
      }
    }
    spread(dTable, dRadial, position, 2 * bytes);
  }
}
