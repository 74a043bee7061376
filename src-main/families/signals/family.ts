// One quantity over time on the nodes of a graph, to forecast or to fill in.
import { UserError } from '../../base/errors.ts';
import { overallMetrics } from '../../learn/evaluation/overall-metrics.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { labelObjective } from '../../learn/training/objective.ts';
import type { Subject } from '../../subjects/subjects.ts';
import type { GraphFamily } from '../graph-family.ts';
import { openPlan, plannedLoader, SETTINGS_OF_ENTRIES } from '../plan.ts';
import { SIGNAL_ARCHITECTURES } from './models.ts';
import { storeSeriesResults } from './series-results.ts';
import { SignalPlan } from './signal-plan.ts';

function planOf(subject: Subject, settings: TrainingSettings): SignalPlan {
  if (!('quantity' in subject)) throw new UserError('This model needs a signal.');
  return new SignalPlan(subject, settings);
}

export const signals: GraphFamily = {
  title: 'signals',
  models: SIGNAL_ARCHITECTURES,
  ownKinds: ['signal'],
  augmentations: [],
  idleSettings: [SETTINGS_OF_ENTRIES, '^(?:split|splitColumn|task)$'],
  defaultsFor: () => ({ testShare: 0.2 }),
  ownTargets: (subject) => ('quantity' in subject ? [subject.quantity] : []),
  openTask(data, settings) {
    const { plan, ...task } = openPlan(data, settings, planOf);
    return { ...task, storeResults: (folder, ...rest) => storeSeriesResults(folder, plan, ...rest) };
  },
  // Its many small graphs are quick to make.
  loader: (source, _, settings) => plannedLoader(source, settings, planOf),
  objective: labelObjective,
  // Its targets are one quantity at several steps.
  headline: overallMetrics,
  reader: () => 'a signal',
};
