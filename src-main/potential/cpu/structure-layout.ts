// Where one structure's numbers lie. Each thread works this out from the same few counts.
// An atom has a row: first the receivers, whose energies are computed, then their symmetric copies.
import { componentsOf, HARMONICS, WIGNER_STARTS } from '../harmonics.ts';
import { LANES } from '../kernels/assembler.ts';
import { EDGE } from '../kernels/edge-kernels.ts';
import { type Features, featuresAt } from './features.ts';
import { Arena } from './memory.ts';
import type { PackedModel } from './packed-model.ts';

export const COUNT_NAMES = ['threads', 'atoms', 'receivers', 'edges', 'mostNeighbors', 'wignerSets'] as const;
export type Counts = Readonly<Record<(typeof COUNT_NAMES)[number], number>>;

/** Receivers that go through the linear maps together, so that the weights are fetched once for all. */
export const TILE_ATOMS = 10;

/** An atom's edges go back through the paths this many at a time, which bounds the room for their lane sums. */
export const CHUNK_EDGES = 128;

/** A set of Wigner matrices, then their transposes. */
export const WIGNER_FLOATS = 2 * WIGNER_STARTS[WIGNER_STARTS.length - 1];

export interface ThreadRoom {
  readonly matrices: number;
  readonly laneSums: number;
  readonly messages: number;
  readonly state: number;
  readonly turned: number;
  /** By the layer's parity: this thread's part of the gradient of what each atom sends. */
  readonly sentGradients: readonly Features[];
}

/** Addresses. */
export interface StructureLayout {
  readonly counts: Counts;
  /** [threads + 1]: each thread's first receiver. */
  readonly shares: number;
  /** [receivers + 1], both. */
  readonly firstEdge: number;
  readonly firstCopy: number;
  /** [atoms], both. The Wigner set of a copy is its rotation; of a receiver, the projection onto its site's symmetry, or −1. */
  readonly elements: number;
  readonly wignerOfRow: number;
  readonly wignerSets: number;
  /** [receivers], in 64 bits. */
  readonly energies: number;
  readonly vectors: number;
  readonly records: number;
  readonly harmonics: number;
  /** [edges, 16]. In the end each begins with dE/d(vector). */
  readonly gradients: number;
  /** By layer. In the end `mixed` holds its own gradient. */
  readonly sent: readonly Features[];
  readonly mixed: readonly Features[];
  readonly rooms: readonly ThreadRoom[];
  readonly end: number;
}

export function layOut({ layers, kernels, firstSent, end }: PackedModel, counts: Counts): StructureLayout {
  const { threads, atoms, receivers, edges, mostNeighbors } = counts;
  const arena = new Arena(end);
  const shapes = layers.map(({ shape }) => shape);
  const widest = (part: 'messages' | 'mixed'): number =>
    Math.max(
      ...shapes.map((shape) => shape[part].reduce((total, count, l) => total + count * componentsOf(l), 0)),
    );
  const groupBytes = Math.max(...kernels.layers.map((layer) => layer.groupBytes));
  return {
    counts,
    shares: arena.take(threads + 1),
    firstEdge: arena.take(receivers + 1),
    firstCopy: arena.take(receivers + 1),
    elements: arena.take(atoms),
    wignerOfRow: arena.take(atoms),
    wignerSets: arena.take(counts.wignerSets * WIGNER_FLOATS),
    energies: arena.take(2 * receivers),
    vectors: arena.take(4 * edges),
    records: arena.take(EDGE.words * edges),
    harmonics: arena.take(HARMONICS * (edges + LANES)),
    gradients: arena.take(HARMONICS * edges),
    sent: shapes.map(({ inputs }, layer) =>
      layer === 0 ? featuresAt(new Arena(firstSent), 0, inputs) : featuresAt(arena, atoms, inputs),
    ),
    mixed: shapes.map(({ mixed }) => featuresAt(arena, receivers, mixed)),
    rooms: Array.from({ length: threads }, () => ({
      matrices: arena.take((groupBytes / 4) * (Math.ceil(mostNeighbors / LANES) + 1)),
      laneSums: arena.take(HARMONICS * LANES * CHUNK_EDGES),
      messages: arena.take(TILE_ATOMS * widest('messages')),
      state: arena.take(TILE_ATOMS * widest('mixed')),
      turned: arena.take(widest('mixed')),
      sentGradients: [0, 1].map(() => featuresAt(arena, atoms, shapes[1].inputs)),
    })),
    end: arena.end,
  };
}
