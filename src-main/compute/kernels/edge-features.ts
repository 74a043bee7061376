// `receiving` may be 0, for a message that does not depend on its receiver. `scratch` holds 3 rows.
import { activate, activationGradient } from './activations';
import { EdgeList } from './edge-list';
import { interpolate, spread } from './radial-table';
import { addTo } from './vector-math';

function addParts(out: usize, receiving: usize, sending: usize, radial: usize, edges: EdgeList, edge: usize, bytes: usize): void {
  const sender = edges.senderRow(sending, edge, bytes);
  const receiver = edges.receiverRow(receiving, edge, bytes);
  for (let at: usize = 0; at < bytes; at += 16) {
    const sum = f32x4.add(v128.load(sender + at), v128.load(radial + at));
    v128.store(out + at, receiving == 0 ? sum : f32x4.add(sum, v128.load(receiver + at)));
  }
}

export function edgeFeatures(
  out: usize,
  receiving: usize,
  sending: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  activation: i32,
  constants: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  for (let edge: usize = 0; edge < edges.count; ) {
    interpolate(scratch, table, edges.position(edge), bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const row = out + edge * bytes;
      addParts(row, receiving, sending, scratch, edges, edge, bytes);
      activate(row, row, width, activation, constants);
    }
  }
}

/** Gradients are added to their outputs, which the caller clears. */
export function edgeFeaturesGradient(
  dReceiving: usize,
  dSending: usize,
  dTable: usize,
  dOut: usize,
  receiving: usize,
  sending: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  activation: i32,
  constants: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  const dRadial = scratch + bytes;
  const row = scratch + 2 * bytes;
  memory.fill(dRadial, 0, bytes);
  for (let edge: usize = 0; edge < edges.count; ) {
    const position = edges.position(edge);
    interpolate(scratch, table, position, bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      addParts(row, receiving, sending, scratch, edges, edge, bytes);
      activationGradient(row, row, dOut + edge * bytes, width, activation, constants);
      const dSender = edges.senderRow(dSending, edge, bytes);
      const dReceiver = edges.receiverRow(dReceiving, edge, bytes);
      for (let at: usize = 0; at < bytes; at += 16) {
        const gradient = v128.load(row + at);
        addTo(dSender + at, gradient);
        addTo(dRadial + at, gradient);
        if (receiving != 0) addTo(dReceiver + at, gradient);
      }
    }
    spread(dTable, dRadial, position, bytes);
  }
}
