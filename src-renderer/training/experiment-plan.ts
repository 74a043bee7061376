import { parseSweepValues } from '../../src-main/learn/settings/sweep-values.ts';

/** The form's state for running more than one run. */
export interface ExperimentPlan {
  kind: 'single' | 'ensemble' | 'folds' | 'sweep';
  members: number;
  folds: number;
  axes: { name: string; values: string }[];
  /** Empty for the whole grid. */
  trials: number | '';
  prune: boolean;
}

export function freshPlan(): ExperimentPlan {
  return {
    kind: 'single',
    members: 3,
    folds: 5,
    axes: [{ name: 'learningRate', values: '' }],
    trials: '',
    prune: true,
  };
}

/** The plan's part of a training request. */
export function planFields({ kind, members, folds, axes, trials, prune }: ExperimentPlan): object {
  if (kind === 'ensemble') return { ensemble: members };
  if (kind !== 'sweep') return kind === 'folds' ? { folds } : {};
  const vary = Object.fromEntries(axes.map(({ name, values }) => [name, parseSweepValues(values)]));
  return { sweep: { vary, prune, trials: trials === '' ? undefined : trials } };
}
