// After TopoBench (Telyatnikov et al. 2024).
import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { combinations, Complex } from './complex.ts';
import { ballAround, cellOf, compareImages, type Image, neighborsOf, type Net, nodeOf } from './net.ts';
import { findRings } from './rings.ts';

export const LIFTINGS = [
  'cycles',
  'cliques',
  'hop-simplices',
  'hop-hyperedges',
  'nearest-hyperedges',
] as const;
export type LiftingName = (typeof LIFTINGS)[number];

export interface Lifting {
  readonly lifting: LiftingName;
  readonly longestCycle: number;
  readonly hops: number;
  /** The highest rank of a simplex. */
  readonly dimension: number;
  /** Of each rank, around one node. */
  readonly mostSimplices: number;
}

const MOST_CELLS = 200_000;

export function dimensionOf({ lifting, dimension }: Pick<Lifting, 'lifting' | 'dimension'>): number {
  return lifting.endsWith('hyperedges') ? 1 : lifting === 'cycles' ? 2 : dimension;
}

function addCliques(complex: Complex, { dimension, mostSimplices }: Lifting): void {
  const { net } = complex;
  const neighbors = neighborsOf(net).map((images) => new Set(images));
  const touch = (a: Image, b: Image): boolean => neighbors[nodeOf(net, a)].has(b - cellOf(net, a));
  neighbors.forEach((images, node) => {
    let cliques = [[node]];
    for (let rank = 1; rank <= dimension; rank++) {
      cliques = cliques
        .flatMap((clique) =>
          [...images]
            .filter((image) =>
              clique.every((member) => compareImages(net, member, image) < 0 && touch(member, image)),
            )
            .map((image) => [...clique, image]),
        )
        .slice(0, rank === 1 ? undefined : mostSimplices);
      for (const clique of cliques) complex.addSimplex(clique);
    }
  });
}

/** `nearest` gives each node's nearest images, by whatever distance the data has. */
export function lift(net: Net, options: Lifting, nearest: () => readonly (readonly Image[])[]): Complex {
  const { lifting, hops, dimension, mostSimplices } = options;
  const complex = new Complex(net, dimensionOf(options));
  // The edges come first, so that cell k of rank 1 is link k.
  if (!lifting.endsWith('hyperedges')) for (const { from, to } of net.links) complex.addSimplex([from, to]);
  if (lifting === 'cycles') for (const ring of findRings(net, options.longestCycle)) complex.addRing(ring);
  if (lifting === 'cliques') addCliques(complex, options);
  if (lifting === 'nearest-hyperedges')
    for (const [node, images] of nearest().entries()) complex.addHyperedge([node, ...images]);
  const neighbors = neighborsOf(net);
  for (let node = 0; lifting.startsWith('hop') && node < net.nodes; node++) {
    const [, ...others] = ballAround(net, neighbors, node, hops).keys();
    if (lifting === 'hop-hyperedges') complex.addHyperedge([node, ...others]);
    else
      for (const part of combinations(others, Math.min(dimension, others.length), mostSimplices))
        complex.addSimplex([node, ...part]);
  }
  if (complex.ranks.some(({ length }) => length > MOST_CELLS))
    throw new UserError(`this lifting gives it more than ${counted(MOST_CELLS, 'cell')} of one rank`);
  return complex;
}
