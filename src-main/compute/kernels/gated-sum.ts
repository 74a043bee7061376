// A row of `nodes` is [receiver's gate, receiver's core, sender's gate, sender's core], and one of `table` is
// [gate, core], each part `width` wide. Results are added to outputs, which the caller clears.
import { EdgeList } from './edge-list';
import { interpolate, spread } from './radial-table';
import {
  addPairTo,
  decay,
  madd,
  one,
  sigmoid,
  sigmoidFromDecay,
  softplusFromDecay,
  storePair,
} from './vector-math';

function sumOf(receiver: usize, sender: usize, radial: usize, half: usize): v128 {
  return f32x4.add(f32x4.add(v128.load(receiver + half), v128.load(sender + half)), v128.load(radial + half));
}

/** The gates get a loop of their own, because one long loop runs out of registers. */
function writeGates(
  gates: usize,
  receiver: usize,
  sender: usize,
  radial: usize,
  bytes: usize,
  constants: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = sigmoid(sumOf(receiver + at, sender + at, radial + at, 0), constants, 0);
    storePair(gates + at, low, sigmoid(sumOf(receiver + at, sender + at, radial + at, 16), constants, 16));
  }
}

function withMessage(sum: v128, gate: v128, core: v128, weight: v128, constants: usize, half: usize): v128 {
  return madd(
    f32x4.mul(gate, weight),
    softplusFromDecay(core, decay(core, constants, half), constants, half),
    sum,
  );
}

/** `scratch` holds 3 rows. */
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
  const gates = scratch + 2 * bytes;
  for (let edge: usize = 0; edge < edges.count;) {
    interpolate(scratch, table, edges.position(edge), 2 * bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const receiver = edges.receiverRow(nodes, edge, 4 * bytes);
      const sender = edges.senderRow(nodes, edge, 4 * bytes) + 2 * bytes;
      const target = edges.receiverRow(out, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      writeGates(gates, receiver, sender, scratch, bytes, constants);
      for (let at: usize = 0; at < bytes; at += 32) {
        const core = at + bytes;
        const lowCore = sumOf(receiver + core, sender + core, scratch + core, 0);
        const highCore = sumOf(receiver + core, sender + core, scratch + core, 16);
        storePair(
          target + at,
          withMessage(v128.load(target + at), v128.load(gates + at), lowCore, weight, constants, 0),
          withMessage(v128.load(target + at, 16), v128.load(gates + at, 16), highCore, weight, constants, 16),
        );
      }
    }
  }
}

function gateGradient(
  gated: v128,
  gate: v128,
  core: v128,
  decayed: v128,
  constants: usize,
  half: usize,
): v128 {
  return f32x4.mul(
    f32x4.mul(gated, f32x4.sub(one(constants, half), gate)),
    softplusFromDecay(core, decayed, constants, half),
  );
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
  for (let edge: usize = 0; edge < edges.count;) {
    const position = edges.position(edge);
    interpolate(scratch, table, position, 2 * bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const receiver = edges.receiverRow(nodes, edge, 4 * bytes);
      const sender = edges.senderRow(nodes, edge, 4 * bytes) + 2 * bytes;
      const incoming = edges.receiverRow(dOut, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      writeGates(gates, receiver, sender, scratch, bytes, constants);
      for (let at: usize = 0; at < bytes; at += 32) {
        const core = at + bytes;
        const lowCore = sumOf(receiver + core, sender + core, scratch + core, 0);
        const highCore = sumOf(receiver + core, sender + core, scratch + core, 16);
        const lowDecay = decay(lowCore, constants, 0);
        const highDecay = decay(highCore, constants, 16);
        const lowGate = v128.load(gates + at);
        const highGate = v128.load(gates + at, 16);
        const lowGated = f32x4.mul(f32x4.mul(v128.load(incoming + at), weight), lowGate);
        const highGated = f32x4.mul(f32x4.mul(v128.load(incoming + at, 16), weight), highGate);
        storePair(
          gates + at,
          gateGradient(lowGated, lowGate, lowCore, lowDecay, constants, 0),
          gateGradient(highGated, highGate, highCore, highDecay, constants, 16),
        );
        storePair(
          gates + core,
          f32x4.mul(lowGated, sigmoidFromDecay(lowCore, lowDecay, constants, 0)),
          f32x4.mul(highGated, sigmoidFromDecay(highCore, highDecay, constants, 16)),
        );
      }
      const dReceiver = receiver - nodes + dNodes;
      const dSender = sender - nodes + dNodes;
      for (let at: usize = 0; at < 2 * bytes; at += 32) {
        const low = v128.load(gates + at);
        const high = v128.load(gates + at, 16);
        addPairTo(dReceiver + at, low, high);
        addPairTo(dSender + at, low, high);
        addPairTo(dRadial + at, low, high);
      }
    }
    spread(dTable, dRadial, position, 2 * bytes);
  }
}
