// A run's energy beside the one that was predicted. Energies are in eV/atom unless they say otherwise.
import { asSentence } from '../base/text.ts';
import { largestForce, type Method, type Voigt } from '../chem/calculation.ts';
import { compositionOf } from '../chem/composition.ts';
import { siteCount } from '../chem/structure.ts';
import { type Vec3, vectorAt } from '../chem/vector.ts';
import { formationEnergyOf } from '../stability/formation-energy.ts';
import { missingRivals } from '../stability/hull-trust.ts';
import { elementsOf, type Hull, type Product, productsOf } from '../stability/hull.ts';
import type { Measure } from '../stability/measure.ts';
import { type FinishedRun, scaleDifferences } from './energy-scale.ts';

export interface Predicted {
  /** The potential or the model, in words. */
  readonly by: string;
  /** Without corrections. Only a potential gives it. */
  readonly energyPerAtom: number | null;
  readonly formationEnergy: Measure | null;
  readonly hullDistance: Measure | null;
}

export interface Computed {
  readonly method: Method;
  /** eV, for the cell, on the code's own scale and without corrections. */
  readonly energy: number;
  readonly energyPerAtom: number;
  /** eV/Å, in the order of the output's atoms. */
  readonly forces: readonly Vec3[] | null;
  readonly stress: Voigt | null;
  /** With the 2020 corrections. This and the rest are null off the Materials Project's scale. */
  readonly formationEnergy: number | null;
  /** Negative below the hull. */
  readonly hullDistance: number | null;
  readonly decomposition: readonly Product[] | null;
}

/** Programs rely on these names. */
export interface Comparison {
  readonly predicted: Predicted | null;
  readonly computed: Computed;
  /** Whether the run is on the Materials Project's scale. If not, the `differences` say why. */
  readonly comparable: boolean;
  readonly differences: readonly string[];
  /** The predicted formation energy less the computed one. */
  readonly error: number | null;
  readonly warnings: readonly string[];
}

/** eV/Å. The Materials Project's settings stop a relaxation on its energy, which can leave half of this. */
const RELAXED_FORCE = 0.2;

/** A prediction is measured against the same hull as the run, which may have changed since its screening. */
function against(predicted: Predicted, hullEnergy: number): Predicted {
  if (predicted.formationEnergy === null) return predicted;
  const { value, interval } = predicted.formationEnergy;
  const hullDistance: Measure = {
    value: value - hullEnergy,
    interval: interval && [interval[0] - hullEnergy, interval[1] - hullEnergy],
  };
  return { ...predicted, hullDistance };
}

export function compare(run: FinishedRun, predicted: Predicted | null, hull?: Hull): Comparison {
  const { structure, energy, forces, stress = null, method } = run;
  const [differences, composition] = [scaleDifferences(run), compositionOf(structure)];
  const formation = differences.length === 0 ? (formationEnergyOf(structure, energy) ?? null) : null;
  const mixture = formation === null ? undefined : hull?.at(composition);
  const distance = mixture && formation !== null ? formation - mixture.energy : null;
  const lacking =
    hull && distance !== null ? missingRivals(hull, elementsOf(composition), distance) : undefined;
  const rivals = lacking === undefined ? mixture : undefined;
  const force = forces ? largestForce(forces) : 0;
  return {
    predicted: predicted && rivals ? against(predicted, rivals.energy) : predicted,
    computed: {
      method,
      energy,
      energyPerAtom: energy / siteCount(structure),
      forces: forces ? Array.from(structure.speciesOfSite, (_, site) => vectorAt(forces, site)) : null,
      stress,
      formationEnergy: formation,
      hullDistance: rivals ? distance : null,
      decomposition: rivals ? productsOf(rivals) : null,
    },
    comparable: formation !== null,
    differences,
    error:
      formation !== null && predicted?.formationEnergy ? predicted.formationEnergy.value - formation : null,
    warnings: [
      lacking !== undefined && asSentence(lacking),
      formation !== null &&
        hull === undefined &&
        'There is no distance to the hull, because the known phases are not on this computer.',
      formation !== null &&
        force > RELAXED_FORCE &&
        `A force of ${force.toFixed(2)} eV/Å is left, so the relaxed crystal may lie lower.`,
    ].filter((warning) => warning !== false),
  };
}
