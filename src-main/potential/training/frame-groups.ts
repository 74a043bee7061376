// Small structures go through the kernels together, as one whose parts have no edges between them.
import { sum } from '../../base/statistics.ts';
import type { Structure } from '../../chem/structure.ts';
import type { PotentialSizes } from '../architecture.ts';
import { type EdgeList, findEdges } from '../edges.ts';
import { elementRows } from '../elements.ts';

/** Enough to fetch each weight for several atoms at once, and few enough that their states stay in the cache. */
const GROUP_ATOMS = 60;

export interface Frame {
  /** Among all the structures. */
  readonly index: number;
  readonly structure: Structure;
  readonly elements: Int32Array;
  readonly edges: EdgeList;
  /** In its group. */
  readonly firstAtom: number;
  readonly firstEdge: number;
}

export interface FrameGroup {
  readonly frames: readonly Frame[];
  readonly elements: Int32Array;
  readonly edges: EdgeList;
  /** Of the edges, in Å. Infinite if there are none. */
  readonly shortest: number;
}

function joinFrames(frames: readonly Frame[]): FrameGroup {
  const atoms = sum(frames.map(({ elements }) => elements.length));
  const count = sum(frames.map(({ edges }) => edges.senders.length));
  const [elements, firstEdge] = [new Int32Array(atoms), new Int32Array(atoms + 1)];
  const [senders, vectors] = [new Int32Array(count), new Float32Array(4 * count)];
  for (const { edges: own, ...frame } of frames) {
    elements.set(frame.elements, frame.firstAtom);
    vectors.set(own.vectors, 4 * frame.firstEdge);
    own.firstEdge.forEach((edge, site) => (firstEdge[frame.firstAtom + site] = frame.firstEdge + edge));
    for (let edge = 0; edge < own.senders.length; edge++)
      senders[frame.firstEdge + edge] = frame.firstAtom + own.senders[edge];
  }
  let least = Infinity;
  for (let at = 0; at < vectors.length; at += 4)
    least = Math.min(least, vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
  const receivers = elements.map((_, site) => site);
  return { frames, elements, edges: { receivers, firstEdge, senders, vectors }, shortest: Math.sqrt(least) };
}

export function* frameGroups(sizes: PotentialSizes, structures: readonly Structure[]): Generator<FrameGroup> {
  const frames: Frame[] = [];
  let [firstAtom, firstEdge] = [0, 0];
  for (const [index, structure] of structures.entries()) {
    const [elements, edges] = [elementRows(sizes, structure), findEdges(structure, sizes.cutoff)];
    if (frames.length > 0 && firstAtom + elements.length > GROUP_ATOMS) {
      yield joinFrames(frames.splice(0));
      [firstAtom, firstEdge] = [0, 0];
    }
    frames.push({ index, structure, elements, edges, firstAtom, firstEdge });
    firstAtom += elements.length;
    firstEdge += edges.senders.length;
  }
  if (frames.length > 0) yield joinFrames(frames);
}
