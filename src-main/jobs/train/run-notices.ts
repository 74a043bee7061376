import { counted, listed } from '../../base/text.ts';
import { inSplit, type Task } from '../../learn/training/examples.ts';
import type { TrainingSettings } from '../../learn/settings/settings.ts';

/** What a user should know about a run before trusting it. `skipped` has a line for each structure without a graph. */
export function runNotices(task: Task, settings: TrainingSettings, skipped: readonly string[]): string[] {
  const excluded = settings.exclude?.length ?? 0;
  const hasAtoms = Boolean(task.examples.at(0)?.composition.size);
  return [
    skipped.length > 0 && `Left out ${counted(skipped.length, 'structure')}: ${listed(skipped, 3)}.`,
    excluded > 0 && `${counted(excluded, 'excluded structure')} took no part, in training or in the scores.`,
    ...(task.notices ?? []),
    hasAtoms &&
      settings.split !== 'scaffold' &&
      inSplit(task.examples, 'test').length === 0 &&
      'No structure is marked for testing, so there will be no test score.',
  ].filter((notice) => notice !== false);
}
