import { computed, type ComputedRef, type Ref, ref, shallowRef } from 'vue';
import { describeError } from '../../src-main/base/errors.ts';
import type { Bond } from '../../src-main/chem/bonds.ts';
import type { Structure } from '../../src-main/chem/structure.ts';
import {
  type Survey,
  type SurveyOptions,
  surveyStructure,
  USUAL_LIFTING,
} from '../../src-main/topology/survey.ts';
import { colorOn, scaleOver } from '../shared/color-scale.ts';
import type { Shape } from '../viewer/overlay.ts';
import type { SiteQuantity } from '../viewer/site-quantity.ts';
import { shapesOf, sizeColor } from './shapes.ts';

export const FIRST_OPTIONS: SurveyOptions = { ...USUAL_LIFTING, neighbors: 4, skipsOxygen: false };

/** The window waits for the search. */
const MOST_BONDS = 40_000;

interface Shown {
  readonly survey?: Survey;
  readonly shapes?: readonly Shape[];
  /** The atoms' curvature, if that is asked for. */
  readonly quantity?: SiteQuantity;
  readonly error?: string;
}

/** Follows the bonds that the viewer shows, the user's own limits included. Does nothing without a structure. */
export function useTopology(
  structure: () => Structure | undefined,
  bonds: () => readonly Bond[],
): { options: Ref<SurveyOptions>; byCurvature: Ref<boolean>; shown: ComputedRef<Shown> } {
  const [options, byCurvature] = [shallowRef(FIRST_OPTIONS), ref(false)];
  const shown = computed((): Shown => {
    const own = structure();
    if (own === undefined) return {};
    if (bonds().length > MOST_BONDS)
      return { error: 'This structure is too large to search here; use "latticework topology".' };
    try {
      const { complex, survey } = surveyStructure(own, options.value, bonds());
      const [values, ofCells] = [survey.curvature[0], survey.curvature[survey.curvature.length - 1]];
      const scale = scaleOver([...values, ...ofCells], 0);
      const colorOf = (cell: number, size: number): string =>
        byCurvature.value ? colorOn(scale, ofCells[cell]) : sizeColor(size);
      return {
        survey,
        shapes: shapesOf(own, complex, options.value.lifting === 'cycles', colorOf),
        quantity: byCurvature.value ? { name: 'Forman curvature', unit: null, values, scale } : undefined,
      };
    } catch (error) {
      return { error: `Nothing is shown: ${describeError(error)}.` };
    }
  });
  return { options, byCurvature, shown };
}
