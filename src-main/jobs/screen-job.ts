import { setImmediate as nextTurn } from 'node:timers/promises';
import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { compositionOf } from '../chem/composition.ts';
import { mixedSourcesWarning, tooFewPhasesWarning } from '../stability/hull-trust.ts';
import { elementsOf, Hull } from '../stability/hull.ts';
import type { Structure } from '../chem/structure.ts';
import { openDevice } from '../compute/devices.ts';
import { loadModel } from '../learn/model/model.ts';
import { type Prediction, Predictor } from '../learn/model/predictor.ts';
import { stabilityOf } from '../learn/model/stability.ts';
import type { ScreenResult } from '../store/screens.ts';
import { screenOnCluster } from './cluster/cluster-screen.ts';
import type { Screened } from './cluster/task-files.ts';
import type { JobContext } from './job-context.ts';

/** A kill loses at most this many predictions. */
const ENTRIES_PER_COMMIT = 64;

/** The part of a screening that one task of a cluster does. */
interface Share {
  takes(entry: number): boolean;
  store(outcomes: readonly Screened[]): void;
}

/** Predicts the entries that have no result yet, so resuming a screening is running it again. */
export async function runScreen(context: JobContext, id: number, share?: Share): Promise<void> {
  const { workspace } = context;
  const { screens, references } = workspace;
  const screen = screens.get(id);
  if (screen.cluster !== undefined && share === undefined)
    return screenOnCluster(context, screen, screen.cluster);
  const predictor = new Predictor(loadModel(workspace.screenModelPath(id)), (await openDevice('cpu')).ops);
  const hull = screen.reference && new Hull(references.phases(references.get(screen.reference.key)));
  const phaseOfEntry = new Map(hull?.phases.map((phase) => [phase.entry, phase]));

  const resultOf = (
    entry: number,
    structure: Structure,
    { targets, warnings, novelty, place }: Prediction,
  ): ScreenResult => {
    const composition = compositionOf(structure);
    const elements = elementsOf(composition);
    const doubts = hull
      ? [tooFewPhasesWarning(hull, elements), mixedSourcesWarning(hull.within(elements))]
      : [];
    return {
      targets: targets.map((target) => ({ ...target, siteIntervals: undefined })),
      warnings: [...warnings, ...doubts.filter((doubt) => doubt !== undefined)],
      novelty,
      place,
      stability: stabilityOf(
        screen.targets,
        targets,
        hull ? { hull, composition, own: phaseOfEntry.get(entry) } : undefined,
      ),
    };
  };

  for (let [done, last] = [screen.done, 0]; context.stopRequest() === null;) {
    context.progress('Predicting', Math.min(1, done / screen.total), {
      phase: `Predicted ${counted(done, 'structure')}`,
    });
    const pending = screens.pending(screen, last, ENTRIES_PER_COMMIT * (screen.cluster?.tasks ?? 1));
    if (pending.length === 0) return;
    const batch = pending.filter(({ entry }) => share?.takes(entry) ?? true);
    const structures = batch.map(({ structure }) => workspace.structures.atoms(structure));
    const outcomes = (await predictor.predictAll(structures)).map((prediction, index): Screened => {
      const { entry } = batch[index];
      return [
        entry,
        prediction instanceof UserError ? prediction.message : resultOf(entry, structures[index], prediction),
      ];
    });
    if (share === undefined) screens.addAll(id, outcomes);
    else share.store(outcomes);
    [done, last] = [done + pending.length, pending[pending.length - 1].entry];
    await nextTurn();
  }
}
