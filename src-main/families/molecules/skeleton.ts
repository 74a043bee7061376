import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { siteCount, speciesAt, type Structure } from '../../chem/structure.ts';
import { type PlainGraph, type SparseRows, unpackFeatures } from '../../subjects/subjects.ts';
import { ATOM_FEATURES, BOND_TYPES, describeMolecule } from '../../molecules/features.ts';
import { moleculeOf } from '../../molecules/parse.ts';
import { type Net, netOf, netOfBonds } from '../../topology/net.ts';

/** How a model of whole graphs reads its subjects: by their chemistry, by elements and bonds, or as they are given. */
export type Reading = 'molecules' | 'crystals' | 'graphs';

/** A graph without geometry. */
export interface Skeleton {
  readonly net: Net;
  readonly features: SparseRows;
  /** The site of each node. A molecule's plain hydrogens have no node. */
  readonly sites: readonly number[];
}

export function inputSizeOf(
  reading: Reading,
  subject: Structure | PlainGraph,
): { features: number; edgeTypes: number } {
  if ('names' in subject) return { features: subject.featureCount, edgeTypes: subject.edgeTypeCount };
  return reading === 'molecules'
    ? { features: ATOM_FEATURES, edgeTypes: BOND_TYPES }
    : { features: ELEMENT_COUNT, edgeTypes: 1 };
}

export function netOfGraph({ names, sources, targets, edgeTypes }: PlainGraph): Net {
  return netOf(
    names.length,
    Array.from(sources, (from, edge) => ({ from, to: targets[edge], type: edgeTypes[edge] })),
  );
}

export function skeletonOf(subject: Structure | PlainGraph, reading: Reading): Skeleton {
  if ('names' in subject)
    return {
      net: netOfGraph(subject),
      features: unpackFeatures(subject, subject.names.length),
      sites: [...subject.names.keys()],
    };
  if (reading === 'molecules') {
    const { molecule, sites } = moleculeOf(subject);
    return { ...describeMolecule(molecule), sites };
  }
  const sites = Array.from({ length: siteCount(subject) }, (_, site) => site);
  const features = sites.map((site) =>
    speciesAt(subject, site).map(({ atomicNumber, occupancy }) => [atomicNumber, occupancy] as const),
  );
  return { net: netOfBonds(subject), features, sites };
}
