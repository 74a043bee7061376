/**
 * How long a run is: pairs of [step, total], each saying that from that step on the run was expected to end after
 * that many steps. A run by epochs has one pair. One with a time budget adds a pair whenever it measures its speed,
 * and that list is all it takes to repeat it exactly.
 */
export type Pace = readonly (readonly [number, number])[];

const WARM_UP = 0.03;

export function plannedSteps(pace: Pace): number {
  return pace[pace.length - 1][1];
}

/** From 0 to 1. Each new plan spreads what is left of the way over the steps that it leaves, so nothing jumps. */
export function progressAt(pace: Pace, step: number): number {
  let progress = 0;
  for (const [index, [from, total]] of pace.entries()) {
    const until = Math.min(step, pace.at(index + 1)?.[0] ?? step);
    if (until > from) progress += ((1 - progress) * (until - from)) / (total - from);
  }
  return progress;
}

/** The share of the peak learning rate for the step after `step`: a linear rise, then half a cosine. */
export function cosineShare(pace: Pace, step: number): number {
  const progress = (progressAt(pace, step) + progressAt(pace, step + 1)) / 2;
  if (progress < WARM_UP) return progress / WARM_UP;
  return (1 + Math.cos((Math.PI * (progress - WARM_UP)) / (1 - WARM_UP))) / 2;
}

/** Fits a run to its time budget from the speed that it measures. All times are seconds since the run began. */
export class Pacer {
  private readonly budget: number;
  /** The work after the last step, as a number of steps. */
  private readonly closingSteps: number;
  private last: { step: number; seconds: number };

  constructor(budget: number, closingSteps: number, step: number, seconds: number) {
    this.budget = budget;
    this.closingSteps = closingSteps;
    this.last = { step, seconds };
  }

  /** A guess that lasts for the first measurement only. */
  static firstPace(budget: number): Pace {
    return [[0, Math.ceil(100 * budget) + 1000]];
  }

  /** Measures soon at first, rarely in the middle, and more often as the end nears. */
  revise(pace: Pace, step: number, seconds: number): Pace {
    const left = this.budget - seconds;
    const measured = seconds - this.last.seconds;
    const isDue = measured >= Math.max(0.5, Math.min(pace.length ** 2, left / 5));
    if (step >= plannedSteps(pace) || !(isDue || left <= 0)) return pace;
    const stepsLeft = Math.floor((left * (step - this.last.step)) / measured - this.closingSteps);
    this.last = { step, seconds };
    return [...pace, [step, step + Math.max(1, stepsLeft)]];
  }
}
