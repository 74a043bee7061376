// Whole graphs of bonds: molecules above all, but also plain graphs and the bonds of crystals.
import { createHash } from 'node:crypto';
import { UserError } from '../../base/errors.ts';
import type { Structure } from '../../chem/structure.ts';
import type { ModelDescription } from '../../learn/model/model.ts';
import { cachedLoader } from '../../learn/training/graph-loader.ts';
import { labelObjective } from '../../learn/training/objective.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import { mainFrame, type PlainGraph, type Subject } from '../../subjects/subjects.ts';
import { areAllCrystals } from '../family.ts';
import type { GraphFamily } from '../graph-family.ts';
import { alter, ALTERATIONS, drawAlteration } from './alterations.ts';
import { attentivefp } from './models/attentivefp.ts';
import { deepgcn, graphMlp, stackOf } from './models/stacks.ts';
import { topotune } from './models/topotune.ts';
import { inputSizeOf } from './skeleton.ts';
import { buildWholeGraph, wholeGraphRecipe } from './whole-graph.ts';

function asWholeGraph(subject: Subject): Structure | PlainGraph {
  if ('values' in subject) throw new UserError('a signal is not a graph to classify');
  return 'first' in subject ? mainFrame(subject) : subject;
}

function inputOf({ input }: ModelDescription): NonNullable<ModelDescription['input']> {
  if (input === undefined) throw new Error('A model of whole graphs must describe its input.');
  return input;
}

export const molecules: GraphFamily = {
  title: 'molecules and whole graphs',
  models: {
    attentivefp,
    deepgcn,
    gine: stackOf('gine', 'The graph isomorphism network with the types of the bonds in its messages'),
    gin: stackOf('gin', 'The graph isomorphism network: sums its neighbours, then a small dense network'),
    gcn: stackOf(
      'gcn',
      'The plain graph convolution: averages each node with its neighbours; the simplest model',
    ),
    topotune,
    'graph-mlp': graphMlp,
  },
  ownKinds: ['molecule', 'graph'],
  otherKinds: ['structure', 'trajectory'],
  augmentations: ALTERATIONS,
  idleSettings: [
    '^(?:perturb|translate|rotate|swap-axes|supercell|cubic-supercell|augmentDistance|augmentLeast|reduce|time)$',
  ],
  defaultsFor: (kind) => (kind === 'graph' ? { arch: 'gin', learnsFirstLabel: true } : {}),
  openTask(data, { family }) {
    const task = data.labelledEntries();
    const all = task.examples.map(({ structure }) => asWholeGraph(data.store.subject(structure)));
    const hasCrystals = all.some((one) => 'pbc' in one && one.pbc.includes(true));
    const subjects = 'names' in all[0] ? 'graphs' : hasCrystals ? 'crystals' : 'molecules';
    if (new Set(all.map((one) => JSON.stringify(inputSizeOf(subjects, one)))).size > 1)
      throw new UserError('The graphs of this dataset come from sets with different features.');
    const input = { family, ...inputSizeOf(subjects, all[0]), subjects } as const;
    return { task, input, crystalsOnly: hasCrystals && areAllCrystals(data, task) };
  },
  loader(source, description, settings) {
    const [input, { options }] = [inputOf(description), description];
    const recipe = createHash('sha256').update(wholeGraphRecipe(input, options)).digest('hex').slice(0, 16);
    return cachedLoader(
      source,
      recipe,
      settings,
      (key, random) =>
        buildWholeGraph(
          asWholeGraph(source.subject(key)),
          input,
          options,
          random && ((given) => alter(given, drawAlteration(given, settings, random))),
        ).graph,
    );
  },
  objective: labelObjective,
  reader(description) {
    const input = inputOf(description);
    if (input.subjects === 'graphs') return 'plain graphs';
    return {
      graphOf(structure) {
        if (input.subjects === 'molecules' && structure.pbc.includes(true))
          throw new UserError('the model learned from molecules, and this structure is periodic');
        return buildWholeGraph(
          input.subjects === 'crystals' ? withGeometry(structure) : structure,
          input,
          description.options,
        );
      },
    };
  },
};
