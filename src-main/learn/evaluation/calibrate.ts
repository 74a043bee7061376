// Fits a model's calibration on validation data. Intervals are split conformal (Lei et al., JASA 113, 1094, 2018).
import { mean } from '../../base/statistics.ts';
import { ELEMENT_COUNT } from '../../chem/elements.ts';
import { blended, type Calibration, INTERVAL_LEVEL, type RawForecast } from '../model/calibration.ts';
import { atLeastFloor, type Quantity, softmax, type Target } from '../model/targets.ts';
import type { Composition } from '../../chem/composition.ts';
import type { Baselines } from './baselines.ts';

/** A row that has a label of the target. */
export interface Case extends RawForecast {
  readonly label: number;
  readonly composition: Composition;
}

/** The share of the test labels that intervals made for this level hold. */
export interface Coverage {
  readonly level: number;
  readonly covered: number;
}

const PLOTTED_LEVELS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, INTERVAL_LEVEL, 0.95];

/** Fewer labels than this would fit a temperature or a share of the spread to noise. */
const ENOUGH_TO_CHOOSE = 30;

function leastCostly<T>(choices: readonly T[], costOf: (choice: T) => number): T {
  const costs = choices.map(costOf);
  return choices[Math.max(0, costs.indexOf(Math.min(...costs)))];
}

/** How far an interval must reach to hold the label. Any value below the floor already holds a label on it. */
function missOf(target: Quantity, { values, label, composition }: Case, { blend }: Calibration): number {
  const error = blended(values[0], composition, blend) - label;
  return label === target.floor ? Math.max(0, error) : Math.abs(error);
}

/** Undefined if there are too few scores for the level: 90% needs nine. */
function conformalQuantile(scores: readonly number[], level: number): number | undefined {
  return Float64Array.from(scores)
    .sort()
    .at(Math.ceil((scores.length + 1) * level - 1e-9) - 1);
}

function fitInterval(
  target: Quantity,
  cases: readonly Case[],
  calibration: Calibration,
): Calibration['interval'] {
  const misses = cases.map((one) => missOf(target, one, calibration));
  const typical = mean(cases.map(({ spread }) => spread)) || target.scale;
  // A large base gives every structure the same interval; a small one trusts the spread alone.
  const bases = (cases.length < ENOUGH_TO_CHOOSE ? [1] : [100, 3, 1, 0.3, 0.1, 0.03]).map(
    (share) => share * typical,
  );
  const fits = bases.flatMap((base) => {
    const factor = conformalQuantile(
      misses.map((miss, index) => miss / (cases[index].spread + base)),
      INTERVAL_LEVEL,
    );
    return factor === undefined ? [] : [{ base, factor }];
  });
  const pinballLoss = ({ base, factor }: (typeof fits)[number]): number =>
    mean(
      misses.map((miss, index) => {
        const excess = miss - factor * (cases[index].spread + base);
        return excess * (INTERVAL_LEVEL - Number(excess < 0));
      }),
    );
  return fits.length === 0 ? undefined : leastCostly(fits, pinballLoss);
}

function fitBlend(target: Quantity, cases: readonly Case[], baselines: Baselines): Calibration['blend'] {
  const byElement = Array.from(
    { length: ELEMENT_COUNT },
    (_, index) => baselines.composition(new Map([[index + 1, 1]]))[0],
  );
  const blends = Array.from({ length: 21 }, (_, step) => ({ share: step / 20, byElement }));
  return leastCostly(blends, (blend) =>
    mean(
      cases.map(({ values, composition, label }) =>
        Math.abs(atLeastFloor(target, blended(values[0], composition, blend)) - label),
      ),
    ),
  );
}

type ClassCase = Pick<Case, 'values' | 'label'>;

function crossEntropyAt(temperature: number, cases: readonly ClassCase[]): number {
  return -mean(
    cases.map(({ values, label }) =>
      Math.log(softmax(values.map((logit) => logit / temperature))[label] + 1e-9),
    ),
  );
}

/** Guo et al., ICML 2017. */
function fitTemperature(cases: readonly ClassCase[]): number | undefined {
  const temperatures = Array.from({ length: 25 }, (_, step) => 2 ** ((step - 8) / 8));
  return cases.length < ENOUGH_TO_CHOOSE
    ? undefined
    : leastCostly(temperatures, (temperature) => crossEntropyAt(temperature, cases));
}

/** What will be left after calibration. The raw one rises as a network grows sure of itself, even while it improves. */
export function calibratedCrossEntropy(cases: readonly ClassCase[]): number {
  return crossEntropyAt(fitTemperature(cases) ?? 1, cases);
}

/** With `baselines`, a quantity is blended with their composition model. */
export function calibrate(target: Target, validation: readonly Case[], baselines?: Baselines): Calibration {
  if (validation.length === 0) return {};
  if (target.kind === 'classification') return { temperature: fitTemperature(validation) };
  const blend = baselines && fitBlend(target, validation, baselines);
  return { blend, interval: fitInterval(target, validation, { blend }) };
}

/** Empty for a target without intervals. */
export function coverageCurve(
  target: Target,
  calibration: Calibration,
  validation: readonly Case[],
  test: readonly Case[],
): Coverage[] {
  const { interval } = calibration;
  if (target.kind !== 'regression' || interval === undefined || test.length === 0) return [];
  const [known, unseen] = [validation, test].map((cases) =>
    cases.map((one) => missOf(target, one, calibration) / (one.spread + interval.base)),
  );
  return PLOTTED_LEVELS.flatMap((level) => {
    const factor = conformalQuantile(known, level);
    return factor === undefined
      ? []
      : [{ level, covered: mean(unseen.map((score) => Number(score <= factor))) }];
  });
}
