import { UserError } from '../base/errors.ts';
import { ballAround, cellOf, compareImages, type Image, neighborsOf, type Net, nodeOf } from './net.ts';

/** A close-packed metal has millions of candidates. This many take about a second. */
const MOST_STEPS = 4e6;

/**
 * The rings without a shortcut (Franzblau, Phys. Rev. B 44, 4925, 1991), once for each cell. They are walked through
 * images, so one that closes only by leaving the cell for its copy is none. Unlike a cycle basis, they depend on neither
 * the order of the atoms nor the cell.
 */
export function findRings(net: Net, longest: number): Image[][] {
  const neighbors = neighborsOf(net);
  const balls = neighbors.map((_, node) => ballAround(net, neighbors, node, Math.floor(longest / 2)));
  const distance = (a: Image, b: Image): number => balls[nodeOf(net, a)].get(b - cellOf(net, a)) ?? Infinity;
  const around = (image: Image): Image[] =>
    neighbors[nodeOf(net, image)].map((next) => next + cellOf(net, image));
  const rings: Image[][] = [];
  let steps = 0;

  // Two paths lead away from the ring's first image side by side, until they meet or are one link apart.
  const grow = (left: readonly Image[], right: readonly Image[]): void => {
    if (++steps > MOST_STEPS)
      throw new UserError(
        `it has too many paths to search for rings of up to ${longest}; ask for shorter rings`,
      );
    const [start, depth] = [left[0], left.length];
    const outward = (path: readonly Image[]): Image[] =>
      around(path[depth - 1]).filter(
        (image) => distance(start, image) === depth && compareImages(net, start, image) < 0,
      );
    const [lefts, rights] = [outward(left), outward(right)];
    for (const one of lefts) {
      for (const other of rights) {
        steps++;
        if (depth === 1 && compareImages(net, one, other) >= 0) continue;
        const closes = one === other || distance(one, other) === 1;
        const ring = [...left, one, ...(one === other ? [] : [other]), ...right.slice(1).reverse()];
        const half = Math.floor(ring.length / 2);
        if (
          closes &&
          ring.length <= longest &&
          ring.every((image, place) => distance(image, ring[(place + half) % ring.length]) === half)
        )
          rings.push(ring);
        else if (!closes && 2 * depth + 2 <= longest && distance(one, other) >= 2)
          grow([...left, one], [...right, other]);
      }
    }
  };
  for (let node = 0; node < net.nodes; node++) grow([node], [node]);
  return rings;
}
