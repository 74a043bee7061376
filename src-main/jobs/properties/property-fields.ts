// What the command line and the library give of a structure's properties. Programs rely on these names.
import { sum } from '../../base/statistics.ts';
import { compositionOf } from '../../chem/composition.ts';
import type { Structure } from '../../chem/structure.ts';
import {
  type Check,
  type Checks,
  dynamicCheck,
  mechanicalCheck,
  resultOf,
  type StabilityReport,
} from '../../report/stability-report.ts';
import type { Elasticity } from '../../simulate/elasticity.ts';
import type { EquationOfState } from '../../simulate/equation-of-state.ts';
import { DynamicalMatrix } from '../../simulate/phonons/dynamical-matrix.ts';
import { frozenMode } from '../../simulate/phonons/frozen-mode.ts';
import type { Spectrum } from '../../simulate/phonons/spectrum.ts';
import type { RelaxedRecord } from '../../stability/assessment.ts';
import { attempt, checkPhononSize, type Examiner } from './examiner.ts';

interface Worded extends Check {
  readonly warnings: readonly string[];
}

export interface ElasticFields extends Omit<Elasticity, 'stable'>, Worded {
  readonly equationOfState: EquationOfState | null;
}

export interface PhononFields extends Omit<Spectrum, 'lowestAt' | 'stable'>, Worded {
  /** Where the lowest mode leads, if that was asked for and it is imaginary. */
  readonly lower: RelaxedRecord | null;
}

export async function elasticFields(examiner: Examiner, given: Structure): Promise<ElasticFields> {
  const { crystal, warnings } = await examiner.prepare(given);
  const [found, fit] = [
    await examiner.elasticity(crystal),
    await attempt(() => examiner.equationOfState(crystal)),
  ];
  const notes = [
    ...warnings,
    ...(found.stable ? [] : ['The moduli have no physical meaning, since a stiffness is not positive.']),
    ...('reason' in fit ? [`There is no equation of state, because ${fit.reason}.`] : []),
  ];
  const { isLooselyBound, isRough, ...elasticity } = found;
  return {
    ...elasticity,
    ...mechanicalCheck(found),
    equationOfState: resultOf(fit) ?? null,
    warnings: notes,
  };
}

/** Amounts are for a mole of the `given` cells. */
export async function phononFields(
  examiner: Examiner,
  given: Structure,
  follows = false,
): Promise<PhononFields> {
  checkPhononSize(given);
  const { crystal, warnings } = await examiner.prepare(given);
  const phonons = await examiner.phonons(crystal, sum(compositionOf(given).values()));
  const { constants, lowestAt, isLooselyBound, isRough, ...spectrum } = phonons;
  const isFollowed = follows && !phonons.stable;
  return {
    ...spectrum,
    lower: isFollowed ? await examiner.tighten(frozenMode(new DynamicalMatrix(constants), lowestAt)) : null,
    ...dynamicCheck(phonons),
    warnings: [...warnings, ...phonons.warnings],
  };
}

export async function checksOf(examiner: Examiner, given: Structure): Promise<Checks> {
  const ready = await attempt(() => examiner.prepare(given));
  return {
    mechanical: mechanicalCheck(
      'reason' in ready ? ready : await attempt(() => examiner.elasticity(ready.crystal)),
    ),
    dynamic: dynamicCheck('reason' in ready ? ready : await attempt(() => examiner.phonons(ready.crystal))),
  };
}

export async function finishedReport(reports: AsyncIterable<StabilityReport>): Promise<StabilityReport> {
  const all = await Array.fromAsync(reports);
  return all[all.length - 1];
}

export function reportChecks({ elasticity, phonons }: StabilityReport): Checks {
  const absent = { reason: 'it was not computed' };
  return { mechanical: mechanicalCheck(elasticity ?? absent), dynamic: dynamicCheck(phonons ?? absent) };
}
