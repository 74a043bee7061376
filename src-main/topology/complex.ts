import { cellOf, compareImages, type Image, type Net, nodeOf } from './net.ts';

/** A cell as a part of another: which, in what cell of the crystal, and whether their orientations agree. */
export interface Face {
  readonly cell: number;
  readonly offset: number;
  readonly sign: number;
}

export interface Cell {
  /** The first lies in the home cell. A ring's are in their order around it. */
  readonly corners: readonly Image[];
  /** For each lower rank. The last is its boundary. */
  readonly faces: readonly (readonly Face[])[];
}

/** Nodes, and what has been built on them: by rank, edges or hyperedges, then rings or triangles, and so on. */
export class Complex {
  readonly net: Net;
  readonly ranks: Cell[][];
  private readonly known = new Map<string, number>();

  constructor(net: Net, dimension: number) {
    this.net = net;
    this.ranks = Array.from({ length: dimension + 1 }, () => []);
    for (let node = 0; node < net.nodes; node++) this.ranks[0].push({ corners: [node], faces: [] });
  }

  /** With all its faces. */
  addSimplex(images: readonly Image[]): Face {
    const rank = images.length - 1;
    if (rank === 0) return this.corner(images[0]);
    return this.place(rank, images, (corners) =>
      Array.from({ length: rank }, (_, lower) =>
        // Subsets come in the order that leaves out the last corner first.
        combinations(corners, lower + 1).map((part, place) => ({
          ...this.addSimplex(part),
          sign: lower === rank - 1 ? (-1) ** (rank - place) : 1,
        })),
      ),
    );
  }

  /** Its first image must be its least, as `findRings` has it. */
  addRing(corners: readonly Image[]): void {
    const sides = corners.map((image, place) => {
      const next = corners[(place + 1) % corners.length];
      return { ...this.addSimplex([image, next]), sign: -Math.sign(compareImages(this.net, image, next)) };
    });
    this.ranks[2].push({ corners, faces: [corners.map((image) => this.corner(image)), sides] });
  }

  addHyperedge(images: readonly Image[]): void {
    this.place(1, images, (corners) => [corners.map((image) => this.corner(image))]);
  }

  private corner(image: Image): Face {
    return { cell: nodeOf(this.net, image), offset: cellOf(this.net, image), sign: 1 };
  }

  private place(rank: number, images: readonly Image[], facesOf: (corners: Image[]) => Face[][]): Face {
    const sorted = images.toSorted((a, b) => compareImages(this.net, a, b));
    const offset = cellOf(this.net, sorted[0]);
    const corners = sorted.map((image) => image - offset);
    const key = corners.join();
    const cell = this.known.get(key) ?? this.ranks[rank].push({ corners, faces: facesOf(corners) }) - 1;
    this.known.set(key, cell);
    return { cell, offset, sign: 1 };
  }
}

/** At most `limit` of them, in the order of a dictionary. */
export function combinations<T>(items: readonly T[], size: number, limit = Infinity): T[][] {
  const found: T[][] = [];
  const extend = (chosen: T[], from: number): void => {
    if (chosen.length === size) found.push(chosen);
    else
      for (let place = from; place < items.length && found.length < limit; place++)
        extend([...chosen, items[place]], place + 1);
  };
  extend([], 0);
  return found;
}
