// Whether a trained potential's energies may be measured against the Materials Project's hull.
import { formatNumber } from '../../base/text.ts';
import type { ComputedFrame } from '../family.ts';
import type { LearningOptions } from './designs.ts';
import type { EnergyScale } from './stored-potential.ts';

/** eV/atom. A shift of the offsets up to this is within the base's own error, and no sign of other settings. */
const SAME_SCALE = 0.03;

function otherMethod(frames: readonly ComputedFrame[]): string | undefined {
  for (const {
    computed: { method },
  } of frames) {
    if (method === undefined) continue;
    if (method.code !== 'VASP') return `it learned from ${method.code}, not VASP`;
    if ((method.functional ?? 'PBE') !== 'PBE')
      return `it learned from the functional ${method.functional ?? ''}, not PBE`;
  }
  return undefined;
}

/** `tuned` has the scale of the base, and how far the data lies from it in eV/atom. */
export function energyScaleOf(
  asked: LearningOptions['energyScale'],
  frames: readonly ComputedFrame[],
  tuned?: { readonly scale: EnergyScale; readonly meanShift: number },
): EnergyScale {
  if (asked === 'materials-project') return { kind: asked };
  const reason = asked === 'other' ? 'it was trained as one of another scale' : otherMethod(frames);
  if (reason !== undefined) return { kind: 'other', reason };
  if (tuned === undefined)
    return {
      kind: 'other',
      reason: 'it was trained from nothing, on energies that are not known to be the Materials Project’s',
    };
  if (tuned.meanShift <= SAME_SCALE || tuned.scale.kind === 'other') return tuned.scale;
  return {
    kind: 'other',
    reason: `the energies that it learned lie ${formatNumber(tuned.meanShift)} eV/atom from those of the potential that it started from`,
  };
}

export function energyScaleNotice(scale: EnergyScale): string | false {
  return (
    scale.kind === 'other' &&
    `This potential will compute and relax, but give no verdict against the Materials Project’s hull: ${scale.reason}. If the data has that project’s settings, set the energy scale to materials-project.`
  );
}
