import { sum } from '../base/statistics.ts';
import { type Composition, compositionOf, reducedFormula } from '../chem/composition.ts';
import { type Structure, volumePerSite } from '../chem/structure.ts';
import { type Decomposition, elementsOf, type Hull, type Phase } from './hull.ts';
import type { Measure } from './measure.ts';

/** eV/atom. Without a space group to compare, only an energy this near says that a structure is a known phase. */
const SAME_ENERGY = 0.025;

/** What tells a crystal from its polymorphs. */
export interface Identity {
  readonly structure: Structure;
  readonly spaceGroupSymbol: string | null;
  readonly primitiveSites?: number;
  /** A search has found another, lower structure that matches the same phase, and only one of them can be it. */
  readonly isOutranked?: boolean;
}

export interface PhaseMatch {
  readonly phase: Phase;
  /** If not, the two only might be the same. */
  readonly isSure: boolean;
}

/** Those of the reference with this composition. A pure element always has its ground state. */
function polymorphsOf(hull: Hull, composition: Composition): Phase[] {
  const formula = reducedFormula(composition);
  const candidates = new Set([
    ...hull.within(elementsOf(composition)),
    hull.at(composition).products[0].phase,
  ]);
  return [...candidates].filter(
    (phase) =>
      phase.isPredicted !== true &&
      phase.composition.size === composition.size &&
      reducedFormula(phase.composition) === formula,
  );
}

/** Undefined if either space group is not known. */
function hasSymmetry(phase: Phase, { spaceGroupSymbol, primitiveSites = 1 }: Identity): boolean | undefined {
  if (phase.spaceGroup === undefined || spaceGroupSymbol === null) return undefined;
  const plain = (symbol: string): string => symbol.replace(/[\s_]/g, '');
  // Polytypes and orderings share their group and volume, but not their cell.
  const fitsCell = phase.volume === undefined || sum(phase.composition.values()) % primitiveSites === 0;
  return plain(phase.spaceGroup) === plain(spaceGroupSymbol) && fitsCell;
}

/** The lowest mixture. A predicted phase is no rival of itself, since nobody knows it. */
export function rivalsOf(hull: Hull, crystal: Identity): Decomposition {
  const composition = compositionOf(crystal.structure);
  const mixture = hull.at(composition);
  const [{ phase }, ...others] = mixture.products;
  const isItself = others.length === 0 && phase.isPredicted === true && hasSymmetry(phase, crystal) === true;
  return isItself ? hull.at(composition, phase) : mixture;
}

/** Of the polymorphs that lie in the interval and have no other symmetry, the nearest in energy. */
export function matchingPhase(
  hull: Hull,
  crystal: Identity,
  { value, interval }: Required<Measure>,
): PhaseMatch | undefined {
  const gap = ({ energy }: Phase): number => Math.abs(energy - value);
  const phase = polymorphsOf(hull, compositionOf(crystal.structure))
    .filter((other) => gap(other) <= interval[1] - value && hasSymmetry(other, crystal) !== false)
    .sort((a, b) => gap(a) - gap(b))
    .at(0);
  return (
    phase && {
      phase,
      isSure: crystal.isOutranked !== true && (hasSymmetry(phase, crystal) ?? gap(phase) <= SAME_ENERGY),
    }
  );
}

/** Polymorphs of one space group, such as silicon and its clathrate, differ by more than this share of their volume. */
const SAME_VOLUME = 0.05;

/** The bundled phase that this crystal is, going by its formula, space group, cell, volume and energy. */
export function bundledTwin(
  hull: Hull,
  crystal: Identity,
  { value, interval }: Required<Measure>,
): Phase | undefined {
  const { structure, isOutranked } = crystal;
  if (isOutranked === true) return undefined;
  const misfit = ({ energy, volume = Infinity }: Phase): number =>
    Math.max(
      Math.abs(energy - value) / (interval[1] - value),
      Math.abs(volume / (volumePerSite(structure) ?? 0) - 1) / SAME_VOLUME,
    );
  return polymorphsOf(hull, compositionOf(structure))
    .filter((phase) => hasSymmetry(phase, crystal) === true && misfit(phase) <= 1)
    .sort((a, b) => misfit(a) - misfit(b))
    .at(0);
}
