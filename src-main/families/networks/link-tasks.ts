// The six tasks of PyTorch Geometric Signed Directed (He et al. 2023).
import { UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import type { PlainGraph } from '../../subjects/subjects.ts';

const [FORWARD, BACKWARD, NONE] = ['forward', 'backward', 'no link'];
const SIGNED = ['positive', 'negative'].flatMap((sign) => [`${sign} ${FORWARD}`, `${sign} ${BACKWARD}`]);

/** The classes of each. */
export const LINK_TASKS = new Map([
  ['sign', ['negative', 'positive']],
  ['direction', [BACKWARD, FORWARD]],
  ['existence', [NONE, 'link']],
  ['three-class', [FORWARD, BACKWARD, NONE]],
  ['four-class', SIGNED],
  ['five-class', [...SIGNED, NONE]],
]);

export function linkTasksFor({ directed, weights }: PlainGraph): string[] {
  const isSigned = weights.some((weight) => weight < 0) && weights.some((weight) => weight > 0);
  return [...LINK_TASKS].flatMap(([task, classes]) =>
    (!isSigned && /negative/.test(classes.join())) || (!directed && classes.join().includes(FORWARD))
      ? []
      : [task],
  );
}

/** The edges between two nodes, in either direction. They share a split, or one would give the other away. */
export type Tie = readonly number[];

export interface Query {
  readonly from: number;
  readonly to: number;
  /** The index of its class. */
  readonly label: number;
}

export function splitLinks(
  { sources, targets, names }: PlainGraph,
  {
    valShare,
    testShare,
    splitSeed,
    keepForest,
  }: { valShare: number; testShare: number; splitSeed: number; keepForest: boolean },
): Record<'train' | 'val' | 'test', Tie[]> {
  const between = [...sources.keys()].filter((edge) => sources[edge] !== targets[edge]);
  const ties = new Random(splitSeed).shuffled([
    ...Map.groupBy(
      between,
      (edge) =>
        Math.min(sources[edge], targets[edge]) * names.length + Math.max(sources[edge], targets[edge]),
    ).values(),
  ]);
  const parents = names.map((_, node) => node);
  const rootOf = (start: number): number => {
    let node = start;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  const free = ties.filter(([edge]) => {
    const [one, other] = [rootOf(sources[edge]), rootOf(targets[edge])];
    parents[one] = other;
    return !keepForest || one === other;
  });
  const [tested, validated] = [testShare, valShare].map((share) =>
    Math.max(1, Math.round(share * ties.length)),
  );
  if (tested + validated > Math.min(free.length, ties.length - 2))
    throw new UserError(
      'The network has too few links for these shares; lower them, or do not keep a spanning forest.',
    );
  const [test, val] = [free.slice(-tested), free.slice(-tested - validated, -tested)];
  const held = new Set([...test, ...val]);
  return { train: ties.filter((tie) => !held.has(tie)), val, test };
}

/** `taken` holds the pairs that are linked or were drawn as unlinked before, as from × nodes + to; this adds to it. */
export function queriesFor(
  task: string,
  { sources, targets, weights, names }: PlainGraph,
  ties: readonly Tie[],
  taken: Set<number>,
  random: Random,
): Query[] {
  const classes = LINK_TASKS.get(task) ?? [];
  const hasDirection = classes.join().includes(FORWARD);
  // Two nodes that point at each other have no one direction.
  const queries = ties
    .filter(({ length }) => !hasDirection || length === 1)
    .flat()
    .flatMap((edge) => {
      const [from, to, sign] = [sources[edge], targets[edge], weights[edge] < 0 ? 'negative' : 'positive'];
      const labelOf = (way: string): number =>
        classes.findIndex((name) => [way, sign, `${sign} ${way}`, 'link'].includes(name));
      return [
        { from, to, label: labelOf(FORWARD) },
        ...(hasDirection ? [{ from: to, to: from, label: labelOf(BACKWARD) }] : []),
      ];
    });
  const wanted = classes.includes(NONE) ? (hasDirection ? 1.5 : 2) * queries.length : 0;
  for (let tries = 0; queries.length < wanted && tries < 100 * wanted; tries++) {
    const [from, to] = [0, 1].map(() => random.below(names.length));
    if (from === to || taken.has(from * names.length + to) || taken.has(to * names.length + from)) continue;
    taken.add(from * names.length + to);
    queries.push({ from, to, label: classes.indexOf(NONE) });
  }
  return queries;
}
