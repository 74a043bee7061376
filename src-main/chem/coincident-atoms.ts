// Files list an atom twice, or round a special position so that symmetry scatters its copies. This makes sites of them.
import { forEachNeighbor, type Geometry } from './neighbors.ts';
import { FULL, OVERLAP, totalOccupancy } from './structure-checks.ts';
import { mergeOccupants, type Occupant, pureSpecies, type Site } from './structure.ts';
import { add, norm, scale, type Vec3, vectorAt } from './vector.ts';

/** Å. Wide enough for 1/3 written as 0.333, and well below the distance between real split sites. */
const SAME_SITE = 0.05;

/** Å. Farther apart than this, partly occupied copies are a split site, whatever they add up to. */
const SAME_PARTIAL_SITE = 0.15;

export interface GatheredSite extends Site {
  /** The atoms on it, one for each row that counts. */
  readonly atoms: readonly number[];
}

export interface Gathering<Row> {
  readonly sites: readonly GatheredSite[];
  /** Rows that only repeat another. */
  readonly repeated: ReadonlySet<Row>;
  /** Rows whose copies lay too close to be several atoms, and were joined at their centre. */
  readonly joined: ReadonlySet<Row>;
}

interface ClosePair {
  readonly from: number;
  readonly to: number;
  readonly vector: Vec3;
}

/** Equal rows that would overfill their site are one atom, listed again. */
function withoutRepeats(atoms: number[], rowOf: (atom: number) => Occupant): number[] {
  if (atoms.length === 1 || totalOccupancy(atoms.map(rowOf)) <= FULL) return atoms;
  const kinds = Map.groupBy(atoms, (atom) => [rowOf(atom).atomicNumber, rowOf(atom).occupancy].join());
  return [...kinds.values()].map(([first]) => first);
}

/** Changes `sites`, which go by their first atoms, and returns the atoms that stand for a cluster. */
function joinClusters(sites: Map<number, GatheredSite>, pairs: readonly ClosePair[]): number[] {
  const links = Map.groupBy(pairs, ({ from }) => from);
  const joined: number[] = [];
  const seen = new Set<number>();
  for (const first of links.keys()) {
    const site = sites.get(first);
    if (site === undefined || seen.has(first)) continue;
    const occupancy = totalOccupancy(site.species);
    const reach = 2 * occupancy > FULL ? OVERLAP : SAME_PARTIAL_SITE;
    const offsets = new Map<number, Vec3>([[first, [0, 0, 0]]]);
    for (const [member, offset] of offsets) {
      seen.add(member);
      for (const { to, vector } of links.get(member) ?? [])
        if (sites.has(to) && !offsets.has(to) && norm(vector) < reach) offsets.set(to, add(offset, vector));
    }
    const isSpread = [...offsets.values()].some((offset) => norm(offset) > 2 * reach);
    if (offsets.size === 1 || offsets.size * occupancy <= FULL || isSpread) continue;
    for (const member of offsets.keys()) if (member !== first) sites.delete(member);
    const shift = scale([...offsets.values()].reduce(add), 1 / offsets.size);
    sites.set(first, { ...site, position: add(site.position, shift) });
    joined.push(first);
  }
  return joined;
}

/**
 * `geometry` holds `copies` atoms of each row in turn. Copies of one row that coincide count once, and different rows
 * on one site add their occupancies.
 */
export function gatherSites<Row extends Occupant>(
  geometry: Geometry,
  rows: readonly Row[],
  copies = 1,
): Gathering<Row> {
  const rowOf = (atom: number): Row => rows[Math.floor(atom / copies)];
  const firstOnSite = new Int32Array(rows.length * copies).map((_, atom) => atom);
  const pairs: ClosePair[] = [];
  // Centres come in order, so an earlier atom already knows the first atom of its site.
  forEachNeighbor(geometry, copies > 1 ? OVERLAP : SAME_SITE, (from, to, distance, x, y, z) => {
    if (distance > SAME_SITE) {
      if (rowOf(from) === rowOf(to)) pairs.push({ from, to, vector: [x, y, z] });
    } else if (to < from) firstOnSite[from] = Math.min(firstOnSite[from], firstOnSite[to]);
  });
  const atomsOnSite = new Map<number, number[]>();
  firstOnSite.forEach((first, atom) => {
    const sharing = atomsOnSite.get(first);
    if (sharing === undefined) atomsOnSite.set(first, [atom]);
    else if (rowOf(sharing[sharing.length - 1]) !== rowOf(atom)) sharing.push(atom);
  });
  const [sites, repeated] = [new Map<number, GatheredSite>(), new Set<Row>()];
  atomsOnSite.forEach((sharing, first) => {
    const atoms = withoutRepeats(sharing, rowOf);
    if (atoms !== sharing) for (const atom of sharing) if (!atoms.includes(atom)) repeated.add(rowOf(atom));
    const { atomicNumber, occupancy } = rowOf(first);
    const species =
      atoms.length === 1 && occupancy === 1 ? pureSpecies(atomicNumber) : mergeOccupants(atoms.map(rowOf));
    sites.set(first, { position: vectorAt(geometry.positions, first), species, atoms });
  });
  const joined = new Set(joinClusters(sites, pairs).map(rowOf));
  return { sites: [...sites.values()], repeated, joined };
}
