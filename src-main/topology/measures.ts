import { mean, sum } from '../base/statistics.ts';
import type { Complex } from './complex.ts';
import { meetings, pairsIn } from './neighborhoods.ts';
import { nodeOf } from './net.ts';

/**
 * Forman's, for each rank and cell: faces + cofaces − parallel neighbours, which share a face or a coface but not both.
 * For an edge among triangles that is 4 − deg u − deg v + 3 × triangles. A node has the sum over its edges.
 */
export function curvatures(complex: Complex): number[][] {
  const { ranks } = complex;
  const upper = ranks.slice(1).map((cells, lower) => {
    const [above, below] = [meetings(complex, lower + 1, lower + 2), meetings(complex, lower + 1, lower)];
    const values = cells.map(({ faces }) => faces[lower].length);
    for (const { cell } of above.flat()) values[cell]++;
    const both = [pairsIn(above), pairsIn(below)];
    for (const [side, pairs] of both.entries())
      for (const [key, { from, isSelf }] of pairs) if (!isSelf && !both[1 - side].has(key)) values[from]--;
    return values;
  });
  const ofNodes = ranks[0].map(() => 0);
  ranks[1].forEach(({ faces }, edge) => {
    for (const { cell } of faces[0]) ofNodes[cell] += upper[0][edge];
  });
  return [ofNodes, ...upper];
}

function choose(n: number, k: number): number {
  let result = 1;
  for (let index = 0; index < k; index++) result *= Math.max(0, n - index) / (index + 1);
  return result;
}

export interface GroupHomophily {
  readonly label: string;
  readonly size: number;
  /** For t from 1 to `size`: the share of this label's memberships that are in groups with t of it, and that share by chance. */
  readonly affinity: readonly number[];
  readonly baseline: readonly number[];
}

/** The cells of the highest rank, as lists of nodes. */
export function groupsOf({ ranks, net }: Complex): number[][] {
  return ranks[ranks.length - 1].map(({ corners }) => corners.map((image) => nodeOf(net, image)));
}

/** Veldt, Benson and Kleinberg, Sci. Adv. 9, eabq3200 (2023). */
export function groupHomophily(
  groups: readonly (readonly number[])[],
  labels: readonly string[],
): GroupHomophily[] {
  return [...Map.groupBy(groups, ({ length }) => length)]
    .sort(([a], [b]) => a - b)
    .flatMap(([size, alike]) =>
      [...Map.groupBy(labels, String)].flatMap(([label, { length: count }]) => {
        const memberships = new Array<number>(size + 1).fill(0);
        for (const own of alike.map((group) => group.filter((node) => labels[node] === label).length))
          memberships[own] += own;
        const [total, share] = [sum(memberships), count / labels.length];
        // A ring of a crystal can have more members than its cell has atoms, so chance is that of a large population.
        const baseline = memberships
          .slice(1)
          .map(
            (_, others) => choose(size - 1, others) * share ** others * (1 - share) ** (size - 1 - others),
          );
        return total === 0
          ? []
          : [{ label, size, affinity: memberships.slice(1).map((own) => own / total), baseline }];
      }),
    );
}

/** Telyatnikov et al. 2023: for each node, the share of its own label that reaches it through its groups. NaN if it has none. */
export function messageHomophily(
  groups: readonly (readonly number[])[],
  labels: readonly string[],
  steps = 1,
): number[] {
  const groupsOfNode = labels.map((): number[] => []);
  for (const [group, nodes] of groups.entries()) for (const node of nodes) groupsOfNode[node].push(group);
  const result = labels.map(() => NaN);
  for (const label of new Set(labels)) {
    let shares = labels.map((own) => Number(own === label));
    for (let step = 0; step < steps; step++) {
      const ofGroups = groups.map((nodes) => mean(nodes.map((node) => shares[node])));
      shares = groupsOfNode.map((own) => mean(own.map((group) => ofGroups[group])));
    }
    for (const [node, own] of labels.entries()) if (own === label) result[node] = shares[node];
  }
  return result;
}
