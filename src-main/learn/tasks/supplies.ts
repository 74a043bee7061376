import { createHash } from 'node:crypto';
import { UserError } from '../../base/errors.ts';
import type { Structure } from '../../chem/structure.ts';
import type { PlainGraph, Subject } from '../../subjects/subjects.ts';
import { alter, drawAlteration } from '../../families/molecules/alterations.ts';
import type { Graph } from '../../graph/graph.ts';
import { buildWholeGraph, wholeGraphRecipe } from '../../families/molecules/whole-graph.ts';
import type { ModelDescription } from '../model/model.ts';
import type { TrainingSettings } from '../settings/settings.ts';
import {
  cachedSupply,
  type GraphSource,
  type GraphSupply,
  structureSupply,
} from '../training/graph-supply.ts';
import { planNetwork } from '../../families/networks/network-plan.ts';
import type { Plan } from './plan.ts';
import { SignalPlan } from '../../families/signals/signal-plan.ts';

export function planFor(subject: Subject, settings: TrainingSettings): Plan {
  if (!('names' in subject)) throw new UserError('This model needs a signal or a network.');
  return subject.kind === 'signal' ? new SignalPlan(subject, settings) : planNetwork(subject, settings);
}

export function asWholeGraph(subject: Subject): Structure | PlainGraph {
  if ('values' in subject) throw new UserError('a signal is not a graph to classify');
  return 'first' in subject ? subject.first : subject;
}

function plannedSupply(source: GraphSource, settings: TrainingSettings): GraphSupply {
  let plan: Plan | undefined;
  // A network has a few large graphs, and a signal many small ones that are quick to make.
  const kept = new Map<string, Graph>();
  return {
    graph(key) {
      const [entry, ...part] = key.split(' ');
      plan ??= planFor(source.subject(entry), settings);
      const graph = kept.get(key) ?? plan.graph(part.join(' '));
      if (settings.family === 'network') kept.set(key, graph);
      return graph;
    },
  };
}

export function supplyFor(
  source: GraphSource,
  description: ModelDescription,
  settings: TrainingSettings,
): GraphSupply {
  const { input, options } = description;
  if (input === undefined) return structureSupply(source, description, settings);
  if (input.family !== 'graphs') return plannedSupply(source, settings);
  const recipe = createHash('sha256').update(wholeGraphRecipe(input, options)).digest('hex').slice(0, 16);
  const supply = cachedSupply(
    source,
    recipe,
    (key) => buildWholeGraph(asWholeGraph(source.subject(key)), input, options).graph,
  );
  if (settings.augment.length === 0) return supply;
  return {
    ...supply,
    varied: (key, random) =>
      random.next() < settings.augmentChance
        ? buildWholeGraph(asWholeGraph(source.subject(key)), input, options, (given) =>
            alter(given, drawAlteration(given, settings, random)),
          ).graph
        : supply.graph(key),
  };
}
