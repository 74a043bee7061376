import { type Bond, findBonds } from '../chem/bonds.ts';
import { completeLattice, reciprocal } from '../chem/lattice.ts';
import { forEachNeighbor } from '../chem/neighbors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';
import { add, combineRows, dotRows, subtract, UNIT_VECTORS, type Vec3, vectorAt } from '../chem/vector.ts';

/**
 * A node in some cell of a crystal: node + nodes × (a + 256 b + 65536 c). Moving to another cell is then adding a
 * multiple of `nodes`. Outside a crystal an image is just its node.
 */
export type Image = number;

/** From a node in the home cell. Each is listed once, in one direction. */
export interface Link {
  readonly from: number;
  readonly to: Image;
  readonly type: number;
}

/** An undirected graph that may repeat for ever. */
export interface Net {
  readonly nodes: number;
  readonly links: readonly Link[];
}

const SIDE = 256;

export function nodeOf({ nodes }: Pick<Net, 'nodes'>, image: Image): number {
  return ((image % nodes) + nodes) % nodes;
}

/** What to add to a node to get its image in the same cell as this one. */
export function cellOf(net: Pick<Net, 'nodes'>, image: Image): number {
  return image - nodeOf(net, image);
}

/** An order that moving both to another cell does not change. */
export function compareImages(net: Pick<Net, 'nodes'>, a: Image, b: Image): number {
  return nodeOf(net, a) - nodeOf(net, b) || a - b;
}

/** Drops loops and repeats, in either direction. */
export function netOf(nodes: number, links: Iterable<Link>): Net {
  const distinct = new Map<string, Link>();
  for (const link of links) {
    const { from, to, type } = link;
    const isForward = compareImages({ nodes }, from, to) < 0;
    const own = isForward ? link : { from: nodeOf({ nodes }, to), to: from - cellOf({ nodes }, to), type };
    if (from !== to) distinct.set(`${own.from} ${own.to}`, own);
  }
  return { nodes, links: [...distinct.values()] };
}

/** For each node of the home cell. */
export function neighborsOf(net: Net): Image[][] {
  const neighbors = Array.from({ length: net.nodes }, (): Image[] => []);
  for (const { from, to } of net.links) {
    neighbors[from].push(to);
    neighbors[nodeOf(net, to)].push(from - cellOf(net, to));
  }
  return neighbors;
}

/** The images within this many links of a node, nearest first, each with its number of links. */
export function ballAround(
  net: Net,
  neighbors: readonly (readonly Image[])[],
  node: number,
  radius: number,
): Map<Image, number> {
  const depths = new Map([[node, 0]]);
  for (const [image, depth] of depths) {
    if (depth === radius) break;
    const cell = cellOf(net, image);
    for (const next of neighbors[image - cell])
      if (!depths.has(next + cell)) depths.set(next + cell, depth + 1);
  }
  return depths;
}

/** One for each bond, so both directions if the bonds have both. */
export function linksOfBonds(structure: Structure, bonds: readonly Bond[]): Link[] {
  const { positions, pbc, lattice } = structure;
  const [nodes, inverse] = [siteCount(structure), reciprocal(completeLattice(lattice, pbc) ?? UNIT_VECTORS)];
  return bonds.map(({ from, to, vector }) => {
    const [a, b, c] = dotRows(
      inverse,
      subtract(add(vectorAt(positions, from), vector), vectorAt(positions, to)),
    ).map(Math.round);
    return { from, to: to + nodes * (a + SIDE * (b + SIDE * c)), type: 0 };
  });
}

export function netOfBonds(structure: Structure, bonds: readonly Bond[] = findBonds(structure)): Net {
  return netOf(siteCount(structure), linksOfBonds(structure, bonds));
}

export function positionOf(structure: Structure, image: Image): Vec3 {
  const nodes = siteCount(structure);
  const code = cellOf({ nodes }, image) / nodes;
  const [rest, c] = [Math.round(code / SIDE), Math.round(code / SIDE ** 2)];
  const cell = combineRows(completeLattice(structure.lattice, structure.pbc) ?? UNIT_VECTORS, [
    code - SIDE * rest,
    rest - SIDE * c,
    c,
  ]);
  return add(vectorAt(structure.positions, nodeOf({ nodes }, image)), cell);
}

/** Å. Neighbours this close to the last one kept are kept too, or the order of the atoms would decide. */
const TIE = 1e-3;

/** Each site's neighbours within the cutoff; with a `count`, only its nearest. */
export function contactsOf(structure: Structure, cutoff: number, count?: number): Bond[] {
  const contacts: (Bond & { distance: number })[] = [];
  forEachNeighbor(
    structure,
    cutoff,
    (from, to, distance, ...vector) => void contacts.push({ from, to, vector, distance }),
  );
  if (count === undefined) return contacts;
  return [...Map.groupBy(contacts, ({ from }) => from).values()].flatMap((own) => {
    const reach = own.sort((a, b) => a.distance - b.distance).at(count - 1)?.distance ?? cutoff;
    return own.filter(({ distance }) => distance <= reach + TIE);
  });
}

/** Replaces each of these nodes that has two neighbours by a link between them, as a zeolite's oxygens are by Si–Si. */
export function withoutBridges(net: Net, mayBridge: (node: number) => boolean): Net {
  const neighbors = neighborsOf(net);
  const isBridge = (node: number): boolean =>
    mayBridge(node) &&
    neighbors[node].length === 2 &&
    !neighbors[node].some((image) => mayBridge(nodeOf(net, image)));
  return netOf(net.nodes, [
    ...net.links.filter(({ from, to }) => !isBridge(from) && !isBridge(nodeOf(net, to))),
    ...neighbors.flatMap(([one, other], node) =>
      isBridge(node) ? [{ from: nodeOf(net, one), to: other - cellOf(net, one), type: 0 }] : [],
    ),
  ]);
}

/** The nodes of the largest connected part, rising. */
export function largestComponent(net: Net): number[] {
  const [neighbors, seen] = [neighborsOf(net), new Set<number>()];
  let largest = new Set<number>();
  for (let start = 0; start < net.nodes; start++) {
    const part = new Set(seen.has(start) ? [] : [start]);
    for (const node of part) for (const image of neighbors[node]) part.add(nodeOf(net, image));
    for (const node of part) seen.add(node);
    if (part.size > largest.size) largest = part;
  }
  return [...largest].sort((a, b) => a - b);
}

/** The net among these nodes, which are numbered anew in this order. */
export function subnet(net: Net, kept: readonly number[]): Net {
  const places = new Map(kept.map((node, place) => [node, place]));
  const links = net.links.flatMap(({ from, to, type }) => {
    const [start, end] = [places.get(from), places.get(nodeOf(net, to))];
    return start === undefined || end === undefined
      ? []
      : [{ from: start, to: end + (cellOf(net, to) / net.nodes) * kept.length, type }];
  });
  return { nodes: kept.length, links };
}
