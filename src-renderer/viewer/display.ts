import { computed, type ComputedRef, reactive, watch, type WatchSource } from 'vue';
import { type Bond, type BondLimits, findBonds } from '../../src-main/chem/bonds.ts';
import { compositionOf } from '../../src-main/chem/composition.ts';
import { isMetal } from '../../src-main/chem/elements.ts';
import { crystalLattice, siteCount, type Structure } from '../../src-main/chem/structure.ts';
import { type Vec3, vectorAt } from '../../src-main/chem/vector.ts';
import { remembered } from '../shared/remembered.ts';
import type { Style } from './crystal-meshes.ts';
import { buildSceneModel } from './scene-model.ts';

export interface PickedAtom {
  readonly site: number;
  /** Of the image that was picked. */
  readonly position: Vec3;
}

/** How one structure is shown. */
export interface Display {
  repeats: [number, number, number];
  beyondCell: boolean;
  /** Atomic numbers. */
  hidden: number[];
  bondLimits: BondLimits;
  /** The Miller indices of the lattice planes to draw, as typed. */
  plane: string;
  /** By unit, the steps by which arrows are longer than at first. */
  arrowSteps: Partial<Record<string, number>>;
}

/** These hold for every structure. */
export const style = remembered<Style>('viewer-style', 'ball and stick');
export const hasPerspective = remembered('viewer-perspective', false);
export const showsAxes = remembered('viewer-axes', true);
export const atomLabels = remembered<'none' | 'element' | 'site'>('viewer-labels', 'none');
/** The names of sets of arrows. */
export const hiddenArrows = remembered<string[]>('viewer-hidden-arrows', []);

/** More would take seconds to build, and gigabytes. */
export const MOST_DRAWN_SITES = 300_000;

/** Fewer atoms than a cube has corners show no packing: the cell of a hexagonal metal looks like a molecule. */
const LEAST_DRAWN_ATOMS = 8;

function firstRepeats(structure: Structure): Display['repeats'] {
  const isSparse =
    crystalLattice(structure) &&
    siteCount(structure) < LEAST_DRAWN_ATOMS &&
    buildSceneModel(structure, []).sites.length < LEAST_DRAWN_ATOMS;
  return isSparse ? [3, 3, 2] : [1, 1, 1];
}

/** From "1 -1 0", "1-10" or "(110)", or from the four indices of a hexagonal crystal. */
export function parseMiller(text: string): Vec3 | undefined {
  const plain = text.replace(/[()]/g, '').replaceAll('−', '-').trim();
  const indices = (/[\s,]/.test(plain) ? plain.split(/[\s,]+/) : plain.split(/(?<=\d)/)).map(Number);
  const three =
    indices.length === 4 && indices[0] + indices[1] + indices[2] === 0 ? indices.toSpliced(2, 1) : indices;
  return three.length === 3 && three.every(Number.isSafeInteger) && three.some(Boolean)
    ? vectorAt(three, 0)
    : undefined;
}

/** Starts afresh whenever `subject` changes; edits of one structure keep their display. */
export function useDisplay(
  structure: () => Structure | undefined,
  subject: WatchSource,
): { display: Display; bonds: ComputedRef<Bond[]> } {
  const fresh = (): Display => {
    const shown = structure();
    // In a metal every atom has about twelve bonds, and those beyond the cell would bury it.
    const beyondCell = shown !== undefined && ![...compositionOf(shown).keys()].every(isMetal);
    return {
      repeats: shown && !beyondCell ? firstRepeats(shown) : [1, 1, 1],
      beyondCell,
      hidden: [],
      bondLimits: {},
      plane: '',
      arrowSteps: {},
    };
  };
  const display = reactive(fresh());
  watch(subject, () => Object.assign(display, fresh()));
  const bonds = computed((): Bond[] => {
    const shown = structure();
    try {
      return shown === undefined ? [] : findBonds(shown, { ...display.bondLimits });
    } catch {
      // A cell in the wrong unit has more neighbours than can be listed; its atoms can still be shown.
      return [];
    }
  });
  return { display, bonds };
}
