// One large graph, whose nodes or links are classified.
import { UserError } from '../../base/errors.ts';
import type { Graph } from '../../graph/graph.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { labelObjective } from '../../learn/training/objective.ts';
import type { Subject } from '../../subjects/subjects.ts';
import type { GraphFamily } from '../graph-family.ts';
import { openPlan, type Plan, plannedLoader, SETTINGS_OF_ENTRIES } from '../plan.ts';
import { NETWORK_ARCHITECTURES } from './models.ts';
import { planNetwork, targetsOf } from './network-plan.ts';

function planOf(subject: Subject, settings: TrainingSettings): Plan {
  if (!('nodeLabels' in subject)) throw new UserError('This model needs a network.');
  return planNetwork(subject, settings);
}

export const networks: GraphFamily = {
  title: 'networks',
  models: NETWORK_ARCHITECTURES,
  ownKinds: ['network'],
  augmentations: [],
  idleSettings: [SETTINGS_OF_ENTRIES, '^time$'],
  ownTargets: (subject) => ('nodeLabels' in subject ? targetsOf(subject) : []),
  openTask: (data, settings) => openPlan(data, settings, planOf),
  // Its few large graphs are kept.
  loader: (source, _, settings) => plannedLoader(source, settings, planOf, new Map<string, Graph>()),
  objective: labelObjective,
  countsRows: true,
  reader: () => 'a network',
};
