// Atoms in space: crystals, slabs, and molecules with their conformers.
import { listed } from '../../base/text.ts';
import { reducedFormula } from '../../chem/composition.ts';
import { inSplit, type Task } from '../../learn/training/examples.ts';
import { labelObjective } from '../../learn/training/objective.ts';
import { areAllCrystals } from '../family.ts';
import type { GraphFamily } from '../graph-family.ts';
import { AUGMENTATIONS, INVARIANT_AUGMENTATIONS } from './augmentation.ts';
import { crystalLoader, crystalReader } from './graphs.ts';
import { CRYSTAL_MODELS } from './models.ts';

function polymorphNotice({ examples }: Task): string | false {
  const trained = new Set(inSplit(examples, 'train').map(({ composition }) => reducedFormula(composition)));
  const test = inSplit(examples, 'test');
  const share =
    test.filter(({ composition }) => trained.has(reducedFormula(composition))).length / test.length;
  return (
    share >= 0.05 &&
    `${(100 * share).toFixed(0)}% of the test structures share a formula with a training one; a split by formula is stricter.`
  );
}

export const crystals: GraphFamily = {
  title: 'structures',
  models: CRYSTAL_MODELS,
  ownKinds: ['structure', 'trajectory'],
  otherKinds: ['molecule'],
  augmentations: AUGMENTATIONS,
  idleSettings: [
    '^(?:mask-atoms|delete-bonds|remove-motif|scaffold|augmentShare|augmentLeastShare|motifSimilarity|time)$',
  ],
  openTask(data) {
    const task = data.labelledEntries();
    return { task, crystalsOnly: areAllCrystals(data, task) };
  },
  loader: crystalLoader,
  objective: labelObjective,
  notices(task, { augment, split }) {
    const idle = augment.filter((name) => INVARIANT_AUGMENTATIONS.some((own) => own === name));
    return [
      idle.length > 0 && `${listed(idle)} cannot change what this model predicts, and only costs time.`,
      split !== 'scaffold' && polymorphNotice(task),
    ];
  },
  reader: crystalReader,
};
