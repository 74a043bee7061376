// Results are added to outputs, which the caller clears. `scratch` holds 2 rows.
import { EdgeList } from './edge-list';
import { interpolate, spread } from './radial-table';
import { addProductPair } from './vector-math';

export function filteredSum(
  out: usize,
  x: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  for (let edge: usize = 0; edge < edges.count;) {
    interpolate(scratch, table, edges.position(edge), bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const sender = edges.senderRow(x, edge, bytes);
      const target = edges.receiverRow(out, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      for (let at: usize = 0; at < bytes; at += 32) {
        addProductPair(target + at, scratch + at, sender + at, weight);
      }
    }
  }
}

export function filteredSumGradient(
  dx: usize,
  dTable: usize,
  dOut: usize,
  x: usize,
  table: usize,
  edges: EdgeList,
  width: usize,
  scratch: usize,
): void {
  const bytes = width << 2;
  const dFilter = scratch + bytes;
  memory.fill(dFilter, 0, bytes);
  for (let edge: usize = 0; edge < edges.count;) {
    const position = edges.position(edge);
    interpolate(scratch, table, position, bytes);
    for (const end = edges.endOfRun(edge); edge < end; edge++) {
      const sender = edges.senderRow(0, edge, bytes);
      const incoming = edges.receiverRow(dOut, edge, bytes);
      const weight = f32x4.splat(edges.weight(edge));
      for (let at: usize = 0; at < bytes; at += 32) {
        addProductPair(dx + sender + at, incoming + at, scratch + at, weight);
        addProductPair(dFilter + at, incoming + at, x + sender + at, weight);
      }
    }
    spread(dTable, dFilter, position, bytes);
  }
}
