// Augmentations of a molecule's graph, after AugLiChem (Magar et al. 2022).
import { mix32, type Random } from '../../base/random.ts';
import type { Alteration } from '../../molecules/drawing.ts';
import { largestComponent, neighborsOf, nodeOf, subnet } from '../../topology/net.ts';
import type { Skeleton } from './skeleton.ts';

export const ALTERATIONS = ['mask-atoms', 'delete-bonds', 'remove-motif'] as const;

export interface AlterationSettings {
  readonly augment: readonly string[];
  readonly augmentMode: 'compose' | 'one-of';
  readonly augmentShare: number;
  readonly augmentLeastShare?: number;
  readonly motifSimilarity: number;
}

/** The atoms' surroundings up to two bonds away, hashed as in Morgan's fingerprint. */
function environments({ net, features }: Skeleton): Set<number> {
  const neighbors = neighborsOf(net);
  let hashes = features.map((own) => own.reduce((hash, [number]) => mix32(hash + number), 0));
  const all = new Set(hashes);
  for (let round = 0; round < 2; round++) {
    const before = hashes;
    hashes = neighbors.map((images, node) =>
      mix32(images.reduce((hash, image) => hash + mix32(before[nodeOf(net, image)]), 3 * before[node])),
    );
    for (const hash of hashes) all.add(hash);
  }
  return all;
}

function without({ net, features, sites }: Skeleton, atoms: ReadonlySet<number>): Skeleton {
  const kept = [...sites.keys()].filter((node) => !atoms.has(node));
  return {
    net: subnet(net, kept),
    features: kept.map((node) => features[node]),
    sites: kept.map((node) => sites[node]),
  };
}

/** The smaller side of a bond that lies in no ring, if what is left is as similar to the whole as asked (Tanimoto). */
function chooseMotif(skeleton: Skeleton, similarity: number, random: Random): Set<number> {
  const { net } = skeleton;
  const [whole, body] = [environments(skeleton), largestComponent(net)];
  for (const cut of random.shuffled(net.links)) {
    const rest = new Set(largestComponent({ ...net, links: net.links.filter((link) => link !== cut) }));
    const motif = new Set(body.filter((node) => !rest.has(node)));
    if (motif.size === 0 || motif.size === body.length) continue;
    const left = environments(without(skeleton, motif));
    if (left.intersection(whole).size / left.union(whole).size >= similarity) return motif;
  }
  return new Set();
}

export function drawAlteration(skeleton: Skeleton, settings: AlterationSettings, random: Random): Alteration {
  const { augmentShare: most, augmentLeastShare: least = most } = settings;
  const chosen = ALTERATIONS.filter((name) => settings.augment.includes(name));
  const names = settings.augmentMode === 'one-of' ? [random.pick(chosen)] : chosen;
  const some = (count: number, atLeast: number): Set<number> => {
    const wanted = Math.max(atLeast, Math.floor(random.between(least, most) * count + random.next()));
    return new Set(random.shuffled(Array.from({ length: count }, (_, index) => index)).slice(0, wanted));
  };
  return {
    removedAtoms: names.includes('remove-motif')
      ? chooseMotif(skeleton, settings.motifSimilarity, random)
      : new Set(),
    masked: names.includes('mask-atoms') ? some(skeleton.net.nodes, 1) : new Set(),
    removedBonds: names.includes('delete-bonds') ? some(skeleton.net.links.length, 0) : new Set(),
  };
}

export function alter(
  { net, features, sites }: Skeleton,
  { masked, removedAtoms, removedBonds }: Alteration,
): Skeleton {
  const links = net.links.filter((_, bond) => !removedBonds.has(bond));
  return without(
    { net: { ...net, links }, features: features.map((own, node) => (masked.has(node) ? [] : own)), sites },
    removedAtoms,
  );
}
