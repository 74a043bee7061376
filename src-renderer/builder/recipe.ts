// The builder's form, and the recipe that it stands for.
import { ref, type Ref } from 'vue';
import type { CrystalRecipe } from '../../src-main/symmetry/build-crystal.ts';
import type { CellConstant, GroupDescription, WyckoffPosition } from '../../src-main/symmetry/wyckoff.ts';

export interface SiteForm {
  symbol: string;
  /** The letter of its Wyckoff position. */
  letter: string;
  /** As typed, since they may be fractions. */
  coordinates: Record<string, string>;
  occupancy: number;
}

export interface RecipeForm {
  group: string;
  cell: Record<CellConstant, number>;
  sites: SiteForm[];
}

export function newSite(symbol = '', letter = 'a'): SiteForm {
  return { symbol, letter, coordinates: { x: '0.3', y: '0.1', z: '0.2' }, occupancy: 1 };
}

/** It stays while the window is open, and begins as rock salt. */
export const form: Ref<RecipeForm> = ref({
  group: 'Fm-3m',
  cell: { a: 5.64, b: 5.64, c: 5.64, alpha: 90, beta: 90, gamma: 90 },
  sites: [newSite('Na', 'a'), newSite('Cl', 'b')],
});

export function letterOf({ name }: WyckoffPosition): string {
  return name.replace(/\d+/, '');
}

/** A letter that the group lacks stands for its general position. */
export function positionOf({ positions }: GroupDescription, { letter }: SiteForm): WyckoffPosition {
  return positions.find((position) => letterOf(position) === letter) ?? positions[positions.length - 1];
}

/** Sites without an element are left out. */
export function recipeOf(
  { cell, sites }: RecipeForm,
  group: GroupDescription,
  name: string,
): CrystalRecipe & { cell: number[]; sites: string[] } {
  const textOf = (site: SiteForm): string => {
    const position = positionOf(group, site);
    const values = position.free.map((axis) => site.coordinates[axis].replaceAll(' ', '') || '0');
    return [`${site.symbol.trim()}:${site.occupancy || 1}`, position.name, ...values].join(' ');
  };
  return {
    spaceGroup: name,
    cell: group.constants.map((constant) => cell[constant] || 0),
    sites: sites.filter(({ symbol }) => symbol.trim() !== '').map(textOf),
  };
}
