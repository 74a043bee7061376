import { rowAt } from './vector-math';

/** A view of five words that ../wasm/edge-operations.ts writes: the arrays of `Edges`, and their length. */
@unmanaged
export class EdgeList {
  receivers: usize;
  senders: usize;
  weights: usize;
  positions: usize;
  count: usize;

  receiverRow(matrix: usize, edge: usize, rowBytes: usize): usize {
    return rowAt(matrix, this.receivers, edge, rowBytes);
  }

  senderRow(matrix: usize, edge: usize, rowBytes: usize): usize {
    return rowAt(matrix, this.senders, edge, rowBytes);
  }

  weight(edge: usize): f32 {
    return load<f32>(this.weights + (edge << 2));
  }

  position(edge: usize): f32 {
    return load<f32>(this.positions + (edge << 2));
  }

  /** Edges come sorted by distance, so one interpolated row serves a run of them. Returns the end of that run. */
  endOfRun(edge: usize): usize {
    let end = edge + 1;
    while (end < this.count && this.position(end) == this.position(edge)) end++;
    return end;
  }
}
