import { counted, formatDuration } from '../../src-main/base/text.ts';
import type { Metrics } from '../../src-main/learn/evaluation/metrics.ts';
import type { Target } from '../../src-main/learn/model/targets.ts';
import type { RunView } from '../../src-main/workbench/results.ts';
import { showValue } from '../shared/format.ts';
import { headline, metricsOf } from './metrics.ts';

/** A title, and a cell for each run. */
export type ComparisonRow = readonly [string, string[]];

const DECIDES_TEST_SET = [
  'dataset',
  'split',
  'splitColumn',
  'splitSeed',
  'valShare',
  'testShare',
  'fold',
  'folds',
  'exclude',
];

export function indexOfTarget(run: RunView, { name }: Target): number {
  return run.setup?.targets.findIndex((target) => target.name === name) ?? -1;
}

export function scoreRows(runs: readonly RunView[], target: Target): ComparisonRow[] {
  const { title } = metricsOf(target)[0];
  const row = (name: string, pick: (run: RunView) => readonly Metrics[] | undefined): ComparisonRow => [
    name,
    runs.map((run) => showValue(headline(target, pick(run)?.[indexOfTarget(run, target)]))),
  ];
  return [
    row(`Validation ${title}`, ({ best, scores }) => scores?.val.model ?? best?.val),
    row(`Test ${title}`, ({ scores }) => scores?.test.model),
    row('… of composition only', ({ scores }) => scores?.test.composition),
    row('… of the mean', ({ scores }) => scores?.test.mean),
    row('… of the mean', ({ scores }) => scores?.test.mean),
    ['Best epoch', runs.map(({ best, epochs }) => (best ? `${best.epoch} of ${epochs}` : '–'))],
    ['Time to it', runs.map(({ best }) => (best ? formatDuration(best.seconds) : '–'))],
    ['Weights', runs.map(({ setup }) => setup?.weights.toLocaleString('en-US') ?? '–')],
  ];
}

/** Only the settings in which the runs differ. */
export function settingRows(runs: readonly RunView[]): ComparisonRow[] {
  const texts = runs.map(({ settings: { options, exclude = [], ...rest } }) => {
    const flat = { ...rest, ...options, pace: undefined, exclude: counted(exclude.length, 'structure') };
    return new Map(Object.entries(flat).map(([name, value]) => [name, String(value ?? '') || '–']));
  });
  const names = new Set(texts.flatMap((own) => [...own.keys()]));
  return [...names]
    .map((name): ComparisonRow => [name, texts.map((own) => own.get(name) ?? '–')])
    .filter(([, cells]) => new Set(cells).size > 1);
}

export function differInTestSet(differences: readonly ComparisonRow[]): boolean {
  return differences.some(([name]) => DECIDES_TEST_SET.includes(name));
}
