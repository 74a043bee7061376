// What a chemist should know before relying on a verdict.
import type { Composition } from '../chem/composition.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import { dependsOnSpin } from './error-model.ts';
import { IMPLAUSIBLE_DEPTH, referenceWarnings } from './hull-trust.ts';
import { elementsOf, type Hull, type Product } from './hull.ts';
import type { PhaseMatch } from './known-phase.ts';

interface Place {
  /** eV/atom from the hull. */
  readonly distance: number;
  readonly isNear: boolean;
  readonly isMetastable: boolean;
  readonly decomposition: readonly Product[];
  readonly match?: PhaseMatch;
}

/** A crystal is taken for its main rival with a defect if that has this share of its atoms. */
const DILUTE = 0.9;

export function cautionsOf(hull: Hull, composition: Composition, place: Place): string[] {
  const { distance, isNear, isMetastable, decomposition, match } = place;
  const [host, ...others] = decomposition;
  return [
    ...referenceWarnings(hull, elementsOf(composition)),
    isNear &&
      match?.isSure !== true &&
      others.length > 0 &&
      host.fraction >= DILUTE &&
      `It is mostly ${host.formula}. Counted for each atom, any dilute defect or dopant lies near the hull, so this does not show that it forms.`,
    distance < -IMPLAUSIBLE_DEPTH &&
      'Few real compounds lie so far below the known phases; check it with DFT before you trust it.',
    // The bundled phases may lack the very crystal.
    (match !== undefined ? !isNear : hull.isBundled && isMetastable) &&
      dependsOnSpin(composition) &&
      'The potential does not see magnetic order or spin states, so an antiferromagnet or a low-spin compound may come out too high.',
    composition.has(atomicNumberOf('Yb') ?? 0) &&
      'The Materials Project treats ytterbium as divalent, so compounds of trivalent ytterbium may be far off.',
  ].filter((caution) => typeof caution === 'string');
}
