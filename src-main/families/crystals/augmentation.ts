import type { Random } from '../../base/random.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import {
  nearlyCubicMatrix,
  perturb,
  randomDirection,
  rotate,
  supercell,
  swapAxes,
  translateSites,
} from '../../chem/transforms.ts';
import { diagonalMatrix, scale, vectorOf } from '../../chem/vector.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';

export const AUGMENTATIONS = [
  'perturb',
  'translate',
  'rotate',
  'swap-axes',
  'supercell',
  'cubic-supercell',
] as const;

type Augmentation = (typeof AUGMENTATIONS)[number];
type AugmentationSettings = Pick<
  TrainingSettings,
  'augment' | 'augmentMode' | 'augmentDistance' | 'augmentLeast'
>;

/** These give the same crystal again, so an invariant model learns nothing from them. */
export const INVARIANT_AUGMENTATIONS: readonly Augmentation[] = [
  'rotate',
  'swap-axes',
  'supercell',
  'cubic-supercell',
];

function apply(
  name: Augmentation,
  structure: Structure,
  settings: AugmentationSettings,
  random: Random,
): Structure {
  const { augmentDistance: most, augmentLeast: least = most } = settings;
  switch (name) {
    case 'perturb':
      return perturb(structure, random, most, least);
    case 'translate': {
      const sites = random
        .shuffled([...structure.speciesOfSite.keys()])
        .slice(0, Math.ceil(siteCount(structure) / 4));
      const shift = scale(randomDirection(random), random.between(least, most));
      return translateSites(structure, new Set(sites), shift, 'cartesian');
    }
    case 'rotate':
      return rotate(structure, randomDirection(random), random.between(0, 360));
    case 'swap-axes': {
      const [first, second] = random.shuffled([0, 1, 2]);
      return swapAxes(structure, first, second);
    }
    case 'supercell': {
      const doubled = random.pick([0, 1, 2]);
      if (!structure.pbc[doubled]) return structure;
      return supercell(structure, diagonalMatrix(vectorOf((axis) => (axis === doubled ? 2 : 1))));
    }
    case 'cubic-supercell': {
      const matrix = nearlyCubicMatrix(structure, { leastLength: 6, mostSites: 200 });
      return matrix === undefined ? structure : supercell(structure, matrix);
    }
  }
}

/** Atoms move before a cell is repeated, so that the copies stay equivalent and reduce away again. */
export function augment(structure: Structure, settings: AugmentationSettings, random: Random): Structure {
  const chosen = AUGMENTATIONS.filter((name) => settings.augment.includes(name));
  const names = settings.augmentMode === 'one-of' ? [random.pick(chosen)] : chosen;
  return names.reduce((result, name) => apply(name, result, settings, random), structure);
}
