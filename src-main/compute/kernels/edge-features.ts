// `receiving` may be 0, for a message that does not depend on its receiver. `scratch` holds 3 rows.
import { activate, activationGradient } from './activations';
import { EdgeList } from './edge-list';
import { interpolate, spread } from './radial-table';
import { addRow, sumRows } from './rows';

function addParts(
  out: usize,
  receiving: usize,
  sending: usize,
  radial: usize,
  edges: EdgeList,
  edge: usize,
  bytes: usize,
): void {
  sumRows(out, edges.senderRow(sending, edge, bytes), radial, bytes);
  if (receiving != 0) addRow(out, edges.receiverRow(receiving, edge, bytes), bytes);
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
  for (let edge: usize = 0; edge < edges.count;) {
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
  for (let edge: usize = 0; edge < edges.count;) {
    const position = edges.position(edge);
    interpolate(scratch, table, position, bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      addParts(row, receiving, sending, scratch, edges, edge, bytes);
      activationGradient(row, row, dOut + edge * bytes, width, activation, constants);
      addRow(dRadial, row, bytes);
      addRow(edges.senderRow(dSending, edge, bytes), row, bytes);
      if (receiving != 0) addRow(edges.receiverRow(dReceiving, edge, bytes), row, bytes);
    }
    spread(dTable, dRadial, position, bytes);
  }
}
