import type { MoyoCell, MoyoDataset, MoyoOperation } from '@spglib/moyo-wasm';
import { reciprocal } from '../chem/lattice.ts';
import { createStructure, crystalLattice, PERIODIC, siteCount, type Structure } from '../chem/structure.ts';
import { combineRows, determinant, dotRows, mapRows, scale, vectorAt } from '../chem/vector.ts';
import { moyo } from './moyo.ts';

export interface SpaceGroup {
  readonly number: number;
  /** Hermann–Mauguin, with screw axes as in "P6_3/mmc". */
  readonly symbol: string;
  readonly crystalSystem: string;
  /** In a primitive cell. */
  readonly primitiveSites: number;
  /** The sets of equivalent sites. */
  readonly orbits: readonly Orbit[];
}

export interface Orbit {
  /** With its multiplicity in the conventional cell, as in "4a". */
  readonly wyckoff: string;
  readonly siteSymmetry: string;
  readonly sites: readonly number[];
}

/** Each with its last space group. */
const CRYSTAL_SYSTEMS = Object.entries({
  triclinic: 2,
  monoclinic: 15,
  orthorhombic: 74,
  tetragonal: 142,
  trigonal: 167,
  hexagonal: 194,
  cubic: 230,
});

export function crystalSystemOf(group: number): string {
  return CRYSTAL_SYSTEMS.find(([, last]) => group <= last)?.[0] ?? '';
}

/** Å; the usual tolerance for relaxed and refined structures. */
export const TOLERANCE = 0.01;

/** Beyond this the search takes long enough to be noticed. */
export const MOST_SITES_FOR_SYMMETRY = 2500;

/** Null for anything but a crystal, and where atoms overlap so that no group fits. The operations are on its own axes. */
export function analyse(structure: Structure, tolerance = TOLERANCE): MoyoDataset | null {
  const given = crystalLattice(structure);
  if (given === null) return null;
  // The library takes any axes for right-handed, and would name the mirror image. Reversed axes span the same lattice.
  const hand = Math.sign(determinant(given));
  const lattice = mapRows(given, (row) => scale(row, hand));
  const inverse = reciprocal(lattice);
  const cell = JSON.stringify({
    lattice: { basis: lattice.flat() },
    positions: Array.from({ length: siteCount(structure) }, (_, site) =>
      dotRows(inverse, vectorAt(structure.positions, site)),
    ),
    numbers: Array.from(structure.speciesOfSite),
  });
  const library = moyo();
  try {
    const found = library.analyze_cell(cell, tolerance, 'Standard');
    if (hand > 0) return found;
    const operations = found.operations.map(({ rotation, translation: [x, y, z] }): MoyoOperation => ({
      rotation,
      translation: [-x, -y, -z],
    }));
    return { ...found, operations };
  } catch {
    return null;
  }
}

/** Found from the atoms, whatever the file declared. */
export function findSpaceGroup(structure: Structure): SpaceGroup | null {
  const found = analyse(structure);
  if (found === null) return null;
  const perSite = found.std_cell.numbers.length / siteCount(structure);
  return {
    number: found.number,
    symbol: found.hm_symbol.replaceAll(' ', ''),
    crystalSystem: crystalSystemOf(found.number),
    primitiveSites: found.prim_std_cell.numbers.length,
    orbits: [...Map.groupBy(found.orbits.keys(), (site) => found.orbits[site]).values()].map((sites) => ({
      wyckoff: `${String(Math.round(perSite * sites.length))}${found.wyckoffs[sites[0]]}`,
      siteSymmetry: found.site_symmetry_symbols[sites[0]],
      sites,
    })),
  };
}

/** The same crystal in a standard cell, with its atoms moved exactly onto their symmetric positions. */
export function standardCell(
  structure: Structure,
  kind: 'primitive' | 'conventional',
  tolerance = TOLERANCE,
): Structure | null {
  const cell = analyse(structure, tolerance)?.[kind === 'primitive' ? 'prim_std_cell' : 'std_cell'];
  return cell === undefined ? null : structureOfCell(cell, structure);
}

/** Both standard cells, in the same axes, and the Bravais lattice, such as "cF". */
export function standardCells(
  structure: Structure,
): { primitive: Structure; conventional: Structure; type: string } | null {
  const found = analyse(structure);
  return (
    found && {
      primitive: structureOfCell(found.prim_std_cell, structure),
      conventional: structureOfCell(found.std_cell, structure),
      type: found.pearson_symbol[0] + found.hm_symbol[0],
    }
  );
}

function structureOfCell(cell: MoyoCell, { species }: Structure): Structure {
  const { basis } = cell.lattice;
  const lattice = [vectorAt(basis, 0), vectorAt(basis, 1), vectorAt(basis, 2)] as const;
  const sites = cell.positions.map((fractions, site) => ({
    position: combineRows(lattice, fractions),
    species: species[cell.numbers[site]],
  }));
  return createStructure(sites, lattice, PERIODIC);
}
