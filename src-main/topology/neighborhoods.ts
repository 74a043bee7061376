import { quote, UserError } from '../base/errors.ts';
import type { Complex, Face } from './complex.ts';

/** Written `r-name-k`: what cells of rank k send to, through cells r ranks away. Without `r-`, r is 1. */
export interface Neighborhood {
  readonly name: string;
  readonly reach: number;
  /** The ranks that send and that receive. */
  readonly from: number;
  readonly to: number;
}

const NAMES = [
  'up_adjacency',
  'down_adjacency',
  'up_incidence',
  'down_incidence',
  'up_laplacian',
  'down_laplacian',
  'hodge_laplacian',
];

/** A list with commas, for a complex of this dimension. "auto" joins each rank to itself and to those beside it. */
export function parseNeighborhoods(list: string, dimension: number): Neighborhood[] {
  const usual = [
    'up_adjacency-0',
    ...Array.from({ length: dimension }, (_, rank) => [
      `up_incidence-${rank}`,
      `down_incidence-${rank + 1}`,
    ]).flat(),
  ];
  return (list === 'auto' ? usual : list.split(',')).map((text) => {
    const match = /^(?:([1-9])-)?([a-z_]+)-(\d)$/.exec(text.trim());
    if (match === null || !NAMES.includes(match[2]))
      throw new UserError(
        `${quote(text)} is no neighbourhood; write name-k or r-name-k, with a name among ${NAMES.join(', ')}.`,
      );
    const [name, reach, from] = [match[2], Number(match.at(1) ?? 1), Number(match[3])];
    const through = name.startsWith('hodge') ? from : from + (name.startsWith('up') ? reach : -reach);
    if (through < 0 || Math.max(from, through) > dimension)
      throw new UserError(`${quote(text)} needs a rank that this lifting lacks; it has 0 to ${dimension}.`);
    return { name, reach, from, to: name.endsWith('incidence') ? through : from };
  });
}

/** The cells of `rank` that meet in each cell of the rank `through`. */
export function meetings({ ranks }: Complex, rank: number, through: number): (readonly Face[])[] {
  if (through < 0 || through >= ranks.length) return [];
  if (through > rank) return ranks[through].map(({ faces }) => faces[rank]);
  const groups = ranks[through].map((): Face[] => []);
  ranks[rank].forEach(({ faces }, cell) => {
    for (const face of faces[through])
      groups[face.cell].push({ cell, offset: -face.offset, sign: face.sign });
  });
  return groups;
}

export interface Pair {
  readonly from: number;
  readonly to: number;
  readonly isSelf: boolean;
  /** Of the signed product of the incidence matrices. */
  entry: number;
}

/** Each two cells that meet, once for each relative place in the crystal. */
export function pairsIn(groups: readonly (readonly Face[])[]): Map<string, Pair> {
  const pairs = new Map<string, Pair>();
  for (const group of groups) {
    for (const one of group) {
      for (const other of group) {
        const key = `${one.cell} ${other.cell} ${other.offset - one.offset}`;
        const pair = pairs.get(key) ?? { from: one.cell, to: other.cell, isSelf: one === other, entry: 0 };
        pair.entry += one.sign * other.sign;
        pairs.set(key, pair);
      }
    }
  }
  return pairs;
}

/** Who sends to whom. Only the pattern of a Laplacian is kept: its signs follow the order of the atoms. */
export function edgesOf(
  complex: Complex,
  { name, reach, from, to }: Neighborhood,
): (readonly [from: number, to: number])[] {
  if (from !== to)
    return complex.ranks[Math.max(from, to)].flatMap(({ faces }, upper) =>
      faces[Math.min(from, to)].map(({ cell }) =>
        from < to ? ([cell, upper] as const) : ([upper, cell] as const),
      ),
    );
  const [up, down] = [name.startsWith('down') ? -1 : from + reach, name.startsWith('up') ? -1 : from - reach];
  const pairs = [...pairsIn([...meetings(complex, from, up), ...meetings(complex, from, down)]).values()];
  return pairs
    .filter(({ isSelf, entry }) => (name.endsWith('adjacency') ? !isSelf : entry !== 0))
    .map((pair) => [pair.from, pair.to] as const);
}
