import { counted, listed } from '../../base/text.ts';
import { reducedFormula } from '../../chem/composition.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';
import { INVARIANT_AUGMENTATIONS } from '../../families/crystals/augmentation.ts';
import { inSplit, type Task } from '../../learn/training/examples.ts';

function polymorphNotice({ examples }: Task, { family }: TrainingSettings): string | false {
  const trained = new Set(inSplit(examples, 'train').map(({ composition }) => reducedFormula(composition)));
  const test = inSplit(examples, 'test');
  if (test.length === 0) return 'No structure is marked for testing, so there will be no test score.';
  const share =
    test.filter(({ composition }) => trained.has(reducedFormula(composition))).length / test.length;
  const percent = `${(100 * share).toFixed(0)}%`;
  return (
    share >= 0.05 &&
    family === 'structures' &&
    `${percent} of the test structures share a formula with a training one; a split by formula is stricter.`
  );
}

/** What a user should know about a run before trusting it. `skipped` has a line for each structure without a graph. */
export function runNotices(task: Task, settings: TrainingSettings, skipped: readonly string[]): string[] {
  const idle = settings.augment.filter((name) => INVARIANT_AUGMENTATIONS.some((own) => own === name));
  const excluded = settings.exclude?.length ?? 0;
  return [
    skipped.length > 0 && `Left out ${counted(skipped.length, 'structure')}: ${listed(skipped, 3)}.`,
    excluded > 0 && `${counted(excluded, 'excluded structure')} took no part, in training or in the scores.`,
    idle.length > 0 && `${listed(idle)} cannot change what this model predicts, and only costs time.`,
    Boolean(task.examples.at(0)?.composition.size) &&
      settings.split !== 'scaffold' &&
      polymorphNotice(task, settings),
  ].filter((notice) => notice !== false);
}
