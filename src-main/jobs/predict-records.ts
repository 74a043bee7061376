// The one way from a model file and structures to predictions: for the app, the command line, screening and the service.
import { UserError } from '../base/errors.ts';
import { compositionOf } from '../chem/composition.ts';
import type { Structure } from '../chem/structure.ts';
import { type DeviceName, openDeviceOrExplain } from '../compute/devices.ts';
import { loadModel, predictorFor } from '../families/models.ts';
import { agreeingWith } from '../learn/model/one-verdict.ts';
import type { Prediction, Predictor } from '../learn/model/predictor.ts';
import { isAboutStability, type Stability, stabilityOf } from '../learn/model/stability.ts';
import type { Target } from '../learn/model/targets.ts';
import { hullWarnings } from '../stability/hull-trust.ts';
import { elementsOf, type Hull } from '../stability/hull.ts';

export async function openPredictor(modelPath: string, device: DeviceName = 'cpu'): Promise<Predictor> {
  const model = loadModel(modelPath);
  return predictorFor(model, (await openDeviceOrExplain(device)).ops);
}

export async function predictOne(predictor: Predictor, structure: Structure): Promise<Prediction> {
  const [prediction] = await predictor.predictAll([structure]);
  if (prediction instanceof UserError) throw prediction;
  return prediction;
}

interface Rivals {
  readonly hull?: Hull;
  /** The structure's own entry, which does not compete with itself. */
  readonly entry?: number;
  readonly check?: (hull: Hull, elements: readonly number[]) => string[];
}

/** What a prediction says about stability, and the reasons to distrust the hull that it was set against. */
export function withStability<Own extends Pick<Prediction, 'targets' | 'impossible'>>(
  prediction: Own,
  targets: readonly Target[],
  structure: () => Structure,
  { hull, entry, check = hullWarnings }: Rivals = {},
): Own & { stability: Stability; hullWarnings: string[] } {
  const restated = (stability: Stability): Own & { stability: Stability } => ({
    ...prediction,
    targets: agreeingWith(stability, targets, prediction.targets),
    stability,
  });
  if (prediction.impossible !== undefined && targets.some((_, index) => isAboutStability(targets, index)))
    return { ...restated({ unknown: prediction.impossible }), hullWarnings: [] };
  if (hull === undefined)
    return { ...prediction, stability: stabilityOf(targets, prediction.targets), hullWarnings: [] };
  const composition = compositionOf(structure());
  const elements = elementsOf(composition);
  const own = entry === undefined ? undefined : hull.within(elements).find((phase) => phase.entry === entry);
  return {
    ...restated(stabilityOf(targets, prediction.targets, { hull, composition, own })),
    hullWarnings: check(hull, elements),
  };
}
