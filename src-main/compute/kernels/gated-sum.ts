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
  softplus,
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

/** `receiver`, `sender` and `radial` point at the cores. */
function addMessage(
  target: usize,
  gates: usize,
  receiver: usize,
  sender: usize,
  radial: usize,
  weight: v128,
  bytes: usize,
  constants: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const low = softplus(sumOf(receiver + at, sender + at, radial + at, 0), constants, 0);
    const high = softplus(sumOf(receiver + at, sender + at, radial + at, 16), constants, 16);
    const lowSum = madd(f32x4.mul(v128.load(gates + at), weight), low, v128.load(target + at));
    storePair(
      target + at,
      lowSum,
      madd(f32x4.mul(v128.load(gates + at, 16), weight), high, v128.load(target + at, 16)),
    );
  }
}

/** As `addMessage`, and writes the message's slopes with respect to the gate and to the core. */
function addMessageWithSlopes(
  target: usize,
  slopes: usize,
  gates: usize,
  receiver: usize,
  sender: usize,
  radial: usize,
  weight: v128,
  bytes: usize,
  constants: usize,
): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const lowCore = sumOf(receiver + at, sender + at, radial + at, 0);
    const highCore = sumOf(receiver + at, sender + at, radial + at, 16);
    const lowDecay = decay(lowCore, constants, 0);
    const highDecay = decay(highCore, constants, 16);
    const lowGate = v128.load(gates + at);
    const highGate = v128.load(gates + at, 16);
    const lowOpen = f32x4.mul(lowGate, weight);
    const highOpen = f32x4.mul(highGate, weight);
    const low = softplusFromDecay(lowCore, lowDecay, constants, 0);
    const high = softplusFromDecay(highCore, highDecay, constants, 16);
    const lowByGate = f32x4.mul(f32x4.mul(lowOpen, f32x4.sub(one(constants, 0), lowGate)), low);
    const highByGate = f32x4.mul(f32x4.mul(highOpen, f32x4.sub(one(constants, 16), highGate)), high);
    const lowByCore = f32x4.mul(lowOpen, sigmoidFromDecay(lowCore, lowDecay, constants, 0));
    const highByCore = f32x4.mul(highOpen, sigmoidFromDecay(highCore, highDecay, constants, 16));
    storePair(
      target + at,
      madd(lowOpen, low, v128.load(target + at)),
      madd(highOpen, high, v128.load(target + at, 16)),
    );
    storePair(slopes + at, lowByGate, highByGate);
    storePair(slopes + bytes + at, lowByCore, highByCore);
  }
}

/**
 * Unless `slopes` is 0, it receives what the gradient needs, [edges, 2 × width]: here the activations cost more to
 * compute again than to store. `scratch` holds 3 rows.
 */
export function gatedSum(
  out: usize,
  slopes: usize,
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
      if (slopes == 0) {
        addMessage(
          target,
          gates,
          receiver + bytes,
          sender + bytes,
          scratch + bytes,
          weight,
          bytes,
          constants,
        );
      } else {
        addMessageWithSlopes(
          target,
          slopes + 2 * edge * bytes,
          gates,
          receiver + bytes,
          sender + bytes,
          scratch + bytes,
          weight,
          bytes,
          constants,
        );
      }
    }
  }
}

/** `scratch` holds 2 rows. */
export function gatedSumGradient(
  dNodes: usize,
  dTable: usize,
  dOut: usize,
  slopes: usize,
  edges: EdgeList,
  width: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  memory.fill(scratch, 0, 2 * bytes);
  for (let edge: usize = 0; edge < edges.count;) {
    const position = edges.position(edge);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const incoming = edges.receiverRow(dOut, edge, bytes);
      for (let part: usize = 0; part < 2 * bytes; part += bytes) {
        const slope = slopes + 2 * edge * bytes + part;
        const dReceiver = edges.receiverRow(dNodes, edge, 4 * bytes) + part;
        const dSender = edges.senderRow(dNodes, edge, 4 * bytes) + 2 * bytes + part;
        const dRadial = scratch + part;
        for (let at: usize = 0; at < bytes; at += 32) {
          const low = f32x4.mul(v128.load(incoming + at), v128.load(slope + at));
          const high = f32x4.mul(v128.load(incoming + at, 16), v128.load(slope + at, 16));
          addPairTo(dReceiver + at, low, high);
          addPairTo(dSender + at, low, high);
          addPairTo(dRadial + at, low, high);
        }
      }
    }
    spread(dTable, scratch, position, 2 * bytes);
  }
}
