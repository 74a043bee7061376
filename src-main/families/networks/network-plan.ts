import { z } from 'zod';
import { quote, UserError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { listed } from '../../base/text.ts';
import { type Split, splitByGroups, splitNamed, SPLITS } from '../../learn/evaluation/splits.ts';
import { fitScaler } from '../../learn/model/scalers.ts';
import { encodeLabel, findClasses, type Target } from '../../learn/model/targets.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import type { Example, Task } from '../../learn/training/examples.ts';
import type { PlainGraph } from '../../subjects/subjects.ts';
import { NO_ELEMENTS, type Plan } from '../plan.ts';
import { LINK_TASKS, linkTasksFor, queriesFor, splitLinks, type Tie } from './link-tasks.ts';
import { NetworkView } from './network-view.ts';
import { type NetworkOptions, networkTaskSchema } from './options.ts';

/** A training link must not be among the edges that predict it, so an epoch takes them in this many turns. */
const TURNS = 4;

/** The node labels that are no split, then the link tasks that the edges allow. */
export function targetsOf(network: PlainGraph): string[] {
  return [
    ...network.nodeLabels.map(([name]) => name).filter((name) => !/^split/i.test(name)),
    ...linkTasksFor(network),
  ];
}

/** Nodes or links that are asked about together, and the edges that may be seen meanwhile. */
interface Question {
  readonly split: Split;
  readonly nodes: readonly number[];
  readonly partners?: readonly number[];
  readonly labels: readonly number[];
  readonly edges: readonly number[];
}

function planOf(
  { names }: PlainGraph,
  view: NetworkView,
  target: Target,
  questions: readonly Question[],
  split: Task['split'],
): Plan {
  return {
    input: { features: view.featureCount, edgeTypes: 1, links: questions[0].partners !== undefined },
    graph: (part) => view.graph(questions[Number(part)]),
    task: ({ entry, structure }) => ({
      targets: [target],
      split,
      examples: questions.flatMap(({ split: own, nodes, partners, labels }, part): Example[] => {
        const sites = nodes.map((node, row) => ({
          composition: NO_ELEMENTS,
          labels: [labels[row]],
          part: partners ? `${names[node]} → ${names[partners[row]]}` : names[node],
        }));
        return sites.length === 0
          ? []
          : [
              {
                entry,
                id: own,
                structure: `${structure} ${part}`,
                split: own,
                composition: NO_ELEMENTS,
                labels: [],
                sites,
              },
            ];
      }),
    }),
  };
}

function planLinks(
  network: PlainGraph,
  name: string,
  settings: TrainingSettings,
  options: NetworkOptions,
): Plan {
  const { sources, targets, names } = network;
  const ties = splitLinks(network, { ...settings, ...options });
  const [random, taken] = [
    new Random(settings.splitSeed, 1),
    new Set(Array.from(sources, (from, edge) => from * names.length + targets[edge])),
  ];
  const ask = (split: Split, asked: readonly Tie[], seen: readonly Tie[]): Question => {
    const queries = queriesFor(name, network, asked, taken, random);
    return {
      split,
      nodes: queries.map(({ from }) => from),
      partners: queries.map(({ to }) => to),
      labels: queries.map(({ label }) => label),
      edges: seen.flat(),
    };
  };
  const turns = Array.from({ length: TURNS }, (_, turn) =>
    ask(
      'train',
      ...([true, false].map((isAsked) =>
        ties.train.filter((_tie, place) => (place % TURNS === turn) === isAsked),
      ) as [Tie[], Tie[]]),
    ),
  );
  const target: Target = {
    name,
    unit: null,
    kind: 'classification',
    classes: LINK_TASKS.get(name) ?? [],
    perSite: true,
  };
  const view = new NetworkView(network, options, { edges: ties.train.flat(), isForLinks: true });
  return planOf(
    network,
    view,
    target,
    [...turns, ask('val', ties.val, ties.train), ask('test', ties.test, ties.train)],
    'random',
  );
}

/** Null for a node that takes no part. */
function splitNodes(
  network: PlainGraph,
  labels: readonly number[],
  settings: TrainingSettings,
  { trainPerClass }: NetworkOptions,
): [Task['split'], (Split | null)[]] {
  const { split, splitColumn, folds, splitSeed } = settings;
  const column = network.nodeLabels.find(([name]) => name.toLowerCase() === splitColumn.toLowerCase())?.[1];
  if (column === undefined && (split === 'column' || splitColumn !== 'split'))
    throw new UserError(`No node has the label ${quote(splitColumn)} to split by.`);
  if (
    column !== undefined &&
    (split === 'column' || (split === 'auto' && folds === undefined && trainPerClass === undefined))
  )
    return [
      'column',
      column.map((value, node) =>
        value === null || /^(?:none|unused|unlabell?ed)$/i.test(String(value)) || Number.isNaN(labels[node])
          ? null
          : splitNamed(value, splitColumn),
      ),
    ];
  const labelled = [...labels.keys()].filter((node) => !Number.isNaN(labels[node]));
  const splits = labels.map((): Split | null => null);
  splitByGroups(labelled, settings, 'labelled node').forEach((own, place) => (splits[labelled[place]] = own));
  const training = new Random(splitSeed, 1).shuffled(labelled.filter((node) => splits[node] === 'train'));
  for (const nodes of Map.groupBy(training, (node) => labels[node]).values())
    for (const node of nodes.slice(trainPerClass ?? Infinity)) splits[node] = null;
  return ['random', splits];
}

function planNodes(
  network: PlainGraph,
  [name, values]: PlainGraph['nodeLabels'][number],
  settings: TrainingSettings,
  options: NetworkOptions,
): Plan {
  const known = values.filter((value) => value !== null);
  const isQuantity = known.some((value) => typeof value === 'number' && !Number.isInteger(value));
  const classes = findClasses(
    name,
    known,
    settings.task === 'auto' && !isQuantity ? 'classification' : settings.task,
  );
  const labels = values.map((value) => encodeLabel(value ?? undefined, classes));
  const [how, splits] = splitNodes(network, labels, settings, options);
  const [training, val, test] = SPLITS.map((split) =>
    [...splits.keys()].filter((node) => splits[node] === split),
  );
  const seeds = new Set(
    new Random(settings.splitSeed, 2)
      .shuffled(training)
      .slice(0, classes ? Math.floor(options.seedShare * training.length) : 0),
  );
  const target: Target = classes
    ? { name, unit: null, kind: 'classification', classes, perSite: true }
    : {
        name,
        unit: null,
        kind: 'regression',
        ...fitScaler(
          training.map((node) => labels[node]),
          settings,
        ),
        perSite: true,
      };
  const edges = [...network.sources.keys()];
  const view = new NetworkView(network, options, {
    edges,
    isForLinks: false,
    seeds: new Map([...seeds].map((node) => [node, labels[node]])),
  });
  const questions = [training.filter((node) => !seeds.has(node)), val, test].map((nodes, place) => ({
    split: SPLITS[place],
    nodes,
    labels: nodes.map((node) => labels[node]),
    edges,
  }));
  return planOf(network, view, target, questions, how);
}

export function planNetwork(network: PlainGraph, settings: TrainingSettings): Plan {
  const options = z.object(networkTaskSchema.shape).parse(settings.options);
  const [name] = settings.targets;
  if (settings.targets.length > 1 || !targetsOf(network).includes(name))
    throw new UserError(
      `A run on this network predicts one of ${listed(targetsOf(network).map(quote), 12)}.`,
    );
  const label = network.nodeLabels.find(([own]) => own === name);
  if (label === undefined && settings.folds !== undefined)
    throw new UserError('Links are not split into folds; vary the split seed instead.');
  return label ? planNodes(network, label, settings, options) : planLinks(network, name, settings, options);
}
