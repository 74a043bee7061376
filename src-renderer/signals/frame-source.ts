import type { Structure } from '../../src-main/chem/structure.ts';
import { vectorAt } from '../../src-main/chem/vector.ts';
import { responseTo } from '../shared/api.ts';

/** About a megabyte in a request, and a few of those in memory, however long the run. */
const [CHUNK_NUMBERS, KEPT_CHUNKS] = [250_000, 4];

/** Forces and moments are empty unless they were asked for, and NaN where the frame has none. */
export interface PlayedFrame {
  readonly structure: Structure;
  /** [sites, 3] */
  readonly forces: Float32Array;
  /** [sites, 3], of which collinear moments fill the first third. */
  readonly moments: Float32Array;
}

/** Fetches a trajectory's frames as they are needed, and the next ones ahead of time. */
export class FrameSource {
  private readonly entry: number;
  private readonly first: Structure;
  private readonly hasVectors: boolean;
  private readonly size: number;
  private readonly perChunk: number;
  private readonly chunks = new Map<number, Promise<Float32Array>>();

  constructor(entry: number, first: Structure, hasVectors: boolean) {
    this.entry = entry;
    this.first = first;
    this.hasVectors = hasVectors;
    this.size = 9 + (hasVectors ? 3 : 1) * first.positions.length;
    this.perChunk = Math.max(1, Math.min(100, Math.floor(CHUNK_NUMBERS / this.size)));
  }

  async at(frame: number): Promise<PlayedFrame> {
    const [index, start] = [Math.floor(frame / this.perChunk), (frame % this.perChunk) * this.size];
    const numbers = (await this.chunk(index)).subarray(start, start + this.size);
    this.chunk(index + 1).catch(() => undefined);
    const lattice =
      this.first.lattice && ([vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2)] as const);
    const { length } = this.first.positions;
    const [positions, forces, moments] = [0, 1, 2].map((block) =>
      numbers.subarray(9 + block * length, 9 + (block + 1) * length),
    );
    return {
      structure: { ...this.first, lattice, positions: Float64Array.from(positions) },
      forces,
      moments,
    };
  }

  private chunk(index: number): Promise<Float32Array> {
    const chunk =
      this.chunks.get(index) ??
      responseTo('GET /entries/:id/frames', {
        id: this.entry,
        from: index * this.perChunk,
        count: this.perChunk,
        vectors: String(this.hasVectors),
      }).then(async (response) => new Float32Array(await response.arrayBuffer()));
    this.chunks.delete(index);
    this.chunks.set(index, chunk);
    for (const old of [...this.chunks.keys()].slice(0, -KEPT_CHUNKS)) this.chunks.delete(old);
    chunk.catch(() => this.chunks.delete(index));
    return chunk;
  }
}
