// `scores` and `shares` are [edges, heads]; a row of `values` is `heads` parts of `headWidth`, a multiple of 4.
// `scratch` holds 2 × nodes × heads floats. Results are added to outputs, which the caller clears.
import { EdgeList } from './edge-list';
import { addProductTo, decay, madd, sumLanes } from './vector-math';

/** Each edge's share of its receiver's attention: a softmax in which an edge counts as often as its weight says. */
function writeShares(
  shares: usize,
  scores: usize,
  edges: EdgeList,
  nodes: usize,
  heads: usize,
  constants: usize,
  scratch: usize,
): void {
  const bytes = heads << 2;
  const totals = scratch + nodes * bytes;
  for (let at: usize = 0; at < nodes * bytes; at += 4) store<f32>(scratch + at, -f32.MAX_VALUE);
  memory.fill(totals, 0, nodes * bytes);
  for (let edge: usize = 0; edge < edges.count; edge++) {
    const peak = edges.receiverRow(scratch, edge, bytes);
    for (let at: usize = 0; at < bytes; at += 4) {
      store<f32>(peak + at, max(load<f32>(peak + at), load<f32>(scores + edge * bytes + at)));
    }
  }
  for (let edge: usize = 0; edge < edges.count; edge++) {
    const row = edges.receiverRow(0, edge, bytes);
    for (let at: usize = 0; at < bytes; at += 4) {
      const belowPeak = load<f32>(scores + edge * bytes + at) - load<f32>(scratch + row + at);
      const share = edges.weight(edge) * f32x4.extract_lane(decay(f32x4.splat(belowPeak), constants, 0), 0);
      store<f32>(shares + edge * bytes + at, share);
      store<f32>(totals + row + at, load<f32>(totals + row + at) + share);
    }
  }
  for (let edge: usize = 0; edge < edges.count; edge++) {
    const total = edges.receiverRow(totals, edge, bytes);
    for (let at: usize = 0; at < bytes; at += 4) {
      // Edges of weight 0 alone leave a node with nothing to hear.
      const whole = max<f32>(load<f32>(total + at), 1e-18);
      store<f32>(shares + edge * bytes + at, load<f32>(shares + edge * bytes + at) / whole);
    }
  }
}

export function attentionSum(
  out: usize,
  shares: usize,
  scores: usize,
  values: usize,
  edges: EdgeList,
  nodes: usize,
  heads: usize,
  headWidth: usize,
  constants: usize,
  scratch: usize,
): void {
  writeShares(shares, scores, edges, nodes, heads, constants, scratch);
  const headBytes = headWidth << 2;
  for (let edge: usize = 0; edge < edges.count; edge++) {
    const sender = edges.senderRow(values, edge, heads * headBytes);
    const target = edges.receiverRow(out, edge, heads * headBytes);
    for (let head: usize = 0; head < heads; head++) {
      const share = v128.load32_splat(shares + ((edge * heads + head) << 2));
      for (let at = head * headBytes; at < (head + 1) * headBytes; at += 16) {
        addProductTo(target + at, share, v128.load(sender + at));
      }
    }
  }
}

/** A score's gradient is its share times dOut · (the sender's value − the receiver's result). */
export function attentionSumGradient(
  dScores: usize,
  dValues: usize,
  dOut: usize,
  out: usize,
  shares: usize,
  values: usize,
  edges: EdgeList,
  heads: usize,
  headWidth: usize,
): void {
  const headBytes = headWidth << 2;
  for (let edge: usize = 0; edge < edges.count; edge++) {
    const sender = edges.senderRow(0, edge, heads * headBytes);
    const receiver = edges.receiverRow(0, edge, heads * headBytes);
    for (let head: usize = 0; head < heads; head++) {
      const cell = (edge * heads + head) << 2;
      const share = v128.load32_splat(shares + cell);
      let sum = f32x4.splat(0);
      for (let at = head * headBytes; at < (head + 1) * headBytes; at += 16) {
        const incoming = v128.load(dOut + receiver + at);
        sum = madd(incoming, f32x4.sub(v128.load(values + sender + at), v128.load(out + receiver + at)), sum);
        addProductTo(dValues + sender + at, share, incoming);
      }
      store<f32>(dScores + cell, load<f32>(shares + cell) * sumLanes(sum));
    }
  }
}
