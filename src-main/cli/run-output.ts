import { formatDuration, formatNumber, withUnit } from '../base/text.ts';
import type { SplitScores } from '../learn/evaluation/final-scores.ts';
import type { Metrics } from '../learn/evaluation/metrics.ts';
import type { Target } from '../learn/model/targets.ts';
import type { EpochReport } from '../learn/training/loop-state.ts';
import type { FoldScores, RunView } from '../workbench/results.ts';
import type { Terminal } from './terminal.ts';

function headline(target: Target, metrics: Metrics): string {
  const value = target.kind === 'regression' ? metrics.mae : metrics.accuracy;
  if (typeof value !== 'number') return 'not scored';
  return target.kind === 'regression'
    ? `MAE ${withUnit(value, target.unit)}`
    : `accuracy ${formatNumber(value)}`;
}

function byTarget<T>(targets: readonly Target[], of: (index: number) => T): Record<string, T> {
  return Object.fromEntries(targets.map(({ name }, index) => [name, of(index)]));
}

function testFields(test: SplitScores, index: number): object {
  return {
    test: test.model[index],
    baselines: { mean: test.mean[index], composition: test.composition[index] },
  };
}

function testLines(targets: readonly Target[], test: SplitScores): string[] {
  return targets.map((target, index) => {
    const [model, mean, composition] = [test.model, test.mean, test.composition].map((all) =>
      headline(target, all[index]),
    );
    return `${target.name}: test ${model} (always the mean: ${mean}; composition only: ${composition})`;
  });
}

export function printEpoch(terminal: Terminal, run: RunView, report: EpochReport): void {
  const targets = run.setup?.targets ?? [];
  const { epoch, loss, learningRate, trainPerSecond, predictPerSecond, seconds, memoryMb, val } = report;
  const fields = {
    epoch,
    loss,
    learningRate,
    trainPerSecond,
    predictPerSecond,
    seconds,
    memoryMb,
    val: val[0],
    run: run.id,
  };
  const errors = targets.map((target, index) => headline(target, val[index])).join(', ');
  terminal.result(
    { ...fields, targets: byTarget(targets, (index) => ({ val: val[index] })) },
    `Epoch ${String(epoch)}  loss ${formatNumber(loss)}  validation ${errors}  ${trainPerSecond.toFixed(0)}/s  ${formatDuration(seconds)}`,
  );
}

/** The top-level metrics are the first target's; `targets` has them for each. */
export function printRun(terminal: Terminal, run: RunView): void {
  const { id, status, variant, settings, setup, scores, best, message } = run;
  const targets = setup?.targets ?? [];
  const fieldsOf = (index: number): object => ({
    val: scores?.val.model[index] ?? best?.val[index],
    ...(scores && testFields(scores.test, index)),
  });
  const name = [settings.arch, variant].filter(Boolean).join(', ');
  const summary =
    best && `; best epoch ${String(best.epoch)}, validation ${headline(targets[0], best.val[0])}`;
  terminal.result(
    {
      run: id,
      status,
      dataset: settings.dataset,
      arch: settings.arch,
      variant,
      message,
      bestEpoch: best?.epoch,
      ...fieldsOf(0),
      targets: byTarget(targets, fieldsOf),
    },
    [
      `Run ${String(id)} (${name}) on ${settings.dataset}: ${status}${summary ?? ''}`,
      ...(scores ? testLines(targets, scores.test) : []),
    ].join('\n  '),
  );
}

export function printFolds(terminal: Terminal, best: RunView, scores: FoldScores): void {
  const targets = best.setup?.targets ?? [];
  const fieldsOf = (index: number): object => ({
    ...testFields(scores, index),
    spread: scores.spread[index],
  });
  const spreads = targets.map(
    (target, index) => `${target.name}: standard deviation of the ${headline(target, scores.spread[index])}`,
  );
  terminal.result(
    { folds: scores.folds, run: best.id, ...fieldsOf(0), targets: byTarget(targets, fieldsOf) },
    [`Mean of ${String(scores.folds)} folds`, ...testLines(targets, scores), ...spreads].join('\n  '),
  );
}
