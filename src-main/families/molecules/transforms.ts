// What is done to a graph without geometry before a model sees it, after TopoBench (Telyatnikov et al. 2024).
import { z } from 'zod';
import { Random } from '../../base/random.ts';
import type { Structure } from '../../chem/structure.ts';
import { optionOf } from '../../nn/options.ts';
import type { PlainGraph, SparseRows } from '../../subjects/subjects.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import { LIFTINGS } from '../../topology/liftings.ts';
import {
  contactsOf,
  type Image,
  largestComponent,
  type Link,
  linksOfBonds,
  neighborsOf,
  netOf,
  subnet,
} from '../../topology/net.ts';
import { USUAL_LIFTING } from '../../topology/survey.ts';
import type { Skeleton } from './skeleton.ts';

const option = optionOf('Graph');

// prettier-ignore
export const transformSchema = z.strictObject({
  connectivity: option('Connectivity', z.enum(['given', 'nearest', 'radius']).default('given'), 'The given edges or bonds, or new ones by distance: in space for atoms, between features otherwise'),
  nearest: option('Nearest', z.int().min(1).max(50).default(4), 'How many neighbours, for connectivity and for hyperedges'),
  radius: option('Radius', z.number().gt(0).max(12).default(3), 'For connectivity by radius; in Å for atoms'),
  keep: option('Keep', z.enum(['all', 'node-features', 'edge-types', 'nothing']).default('all'), 'Which of the given fields the model sees'),
  degrees: option('Degrees', z.enum(['none', 'count', 'one-hot']).default('none'), 'Add each node’s degree to its features'),
  gaussianFeatures: option('Gaussian features', z.int().min(0).max(64).default(0), 'Add this many random numbers, equal on all nodes'),
  largestComponent: option('Largest component', z.boolean().default(false), 'Leave out all else, such as counter-ions'),
});

// prettier-ignore
export const liftingSchema = z.strictObject({
  lifting: option('Lifting', z.enum(LIFTINGS).default(USUAL_LIFTING.lifting), 'Rings as faces, cliques or neighbourhoods as simplices, or neighbourhoods as hyperedges'),
  longestCycle: option('Longest ring', z.int().min(3).max(24).default(USUAL_LIFTING.longestCycle), 'In nodes'),
  hops: option('Hops', z.int().min(1).max(4).default(USUAL_LIFTING.hops), 'The reach of a neighbourhood'),
  dimension: option('Dimension', z.int().min(2).max(4).default(USUAL_LIFTING.dimension), 'Of the largest simplices'),
  mostSimplices: option('Most simplices', z.int().min(1).max(5000).default(USUAL_LIFTING.mostSimplices), 'Around one node'),
  curvature: option('Curvature', z.boolean().default(false), 'Add each cell’s Forman curvature to its features'),
  neighborhoods: option('Neighbourhoods', z.string().default('auto'), 'Who sends to whom, such as up_adjacency-0,2-down_incidence-2'),
});

export type Transforms = z.output<typeof transformSchema>;

const HIGHEST_DEGREE = 15;

/** Where the added features lie, after the `given` ones. `constant` marks a node whose own features were dropped. */
export function featureLayout(
  given: number,
  { gaussianFeatures }: Pick<Transforms, 'gaussianFeatures'>,
): Record<'constant' | 'degree' | 'gaussian' | 'count', number> {
  const gaussian = given + 3 + HIGHEST_DEGREE;
  return { constant: given + 1, degree: given + 2, gaussian, count: gaussian - 1 + gaussianFeatures };
}

/** Å. The nearest neighbours of an atom are looked for this far. */
const NEAREST_WITHIN = 6;

function featureDistance(a: SparseRows[number], b: SparseRows[number]): number {
  const difference = new Map(a);
  for (const [number, value] of b) difference.set(number, (difference.get(number) ?? 0) - value);
  return Math.hypot(...difference.values());
}

/** From each node to those within `radius`; with a `count`, to its nearest, ties included. */
function linksByDistance(
  subject: Structure | PlainGraph,
  { features, sites }: Skeleton,
  radius: number,
  count?: number,
): Link[] {
  if ('names' in subject)
    return features.flatMap((own, from) => {
      const others = features
        .map((other, to) => ({ from, to, type: 0, distance: featureDistance(own, other) }))
        .filter(({ to }) => to !== from);
      const reach =
        count === undefined
          ? radius
          : (others.sort((a, b) => a.distance - b.distance).at(count - 1)?.distance ?? Infinity);
      return others.filter(({ distance }) => distance <= reach);
    });
  const { positions, speciesOfSite, ...rest } = withGeometry(subject);
  const atoms = {
    ...rest,
    positions: Float64Array.from(sites.flatMap((site) => [...positions.subarray(3 * site, 3 * site + 3)])),
    speciesOfSite: Int32Array.from(sites, (site) => speciesOfSite[site]),
  };
  return linksOfBonds(atoms, contactsOf(atoms, count === undefined ? radius : NEAREST_WITHIN, count));
}

export function nearestOf(subject: Structure | PlainGraph, skeleton: Skeleton, count: number): Image[][] {
  const nearest = skeleton.sites.map((): Image[] => []);
  for (const { from, to } of linksByDistance(subject, skeleton, 0, count)) nearest[from].push(to);
  return nearest;
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

export function transform(
  subject: Structure | PlainGraph,
  given: Skeleton,
  featureCount: number,
  options: Transforms,
): Skeleton {
  const { connectivity, keep, degrees, gaussianFeatures } = options;
  let { net, features, sites } = given;
  if (connectivity !== 'given')
    net = netOf(
      net.nodes,
      linksByDistance(
        subject,
        given,
        options.radius,
        connectivity === 'nearest' ? options.nearest : undefined,
      ),
    );
  if (options.largestComponent) {
    const kept = largestComponent(net);
    [net, features, sites] = [
      subnet(net, kept),
      kept.map((node) => given.features[node]),
      kept.map((node) => given.sites[node]),
    ];
  }
  if (keep === 'node-features' || keep === 'nothing')
    net = { ...net, links: net.links.map((link) => ({ ...link, type: 0 })) };
  const [layout, random, neighbors] = [featureLayout(featureCount, options), new Random(0), neighborsOf(net)];
  const equal = Array.from(
    { length: gaussianFeatures },
    (_, place) => [layout.gaussian + place, normal(random)] as const,
  );
  features = features.map((own, node) => {
    const degree = neighbors[node].length;
    const ofDegree = {
      none: [],
      count: [[layout.degree, degree] as const],
      'one-hot': [[layout.degree + Math.min(degree, HIGHEST_DEGREE), 1] as const],
    };
    const isKept = own.length > 0 && (keep === 'all' || keep === 'node-features');
    return [...(isKept ? own : [[layout.constant, 1] as const]), ...ofDegree[degrees], ...equal];
  });
  return { net, features, sites };
}
