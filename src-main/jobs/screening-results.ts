// A screening's results meet the hull only as they are stored, so a cluster's nodes need no reference.
import { compositionOf } from '../chem/composition.ts';
import { stabilityOf } from '../learn/model/stability.ts';
import { assessmentOf, type Settled } from '../stability/assessment.ts';
import { mixedSourcesWarning, tooFewPhasesWarning } from '../stability/hull-trust.ts';
import { elementsOf, type Hull } from '../stability/hull.ts';
import type { ScreeningRun, ScreeningResult } from '../store/screenings.ts';
import type { Workspace } from '../store/workspace.ts';
import { openHull } from './potential/known-phases.ts';
import { sourcesOf } from './potential/workspace-references.ts';

interface Computed extends Omit<ScreeningResult, 'stability' | 'assessment'> {
  readonly settled?: Settled;
}

/** An entry with what was computed for it, or with why nothing was. */
export type Screened = readonly [entry: number, outcome: Computed | string];

function resultOf(
  workspace: Workspace,
  screen: ScreeningRun,
  hull: Hull | null,
  entry: number,
  { settled, ...predicted }: Computed,
): ScreeningResult {
  const quick = stabilityOf(screen.targets, predicted.targets);
  if (hull === null) return { ...predicted, stability: quick };
  if (settled !== undefined) {
    const assessment = assessmentOf(settled, hull, screen.potential?.published);
    const { formationEnergy, hullDistance, probability, decomposition, warnings } = assessment;
    const found = formationEnergy &&
      hullDistance &&
      probability !== null && { formationEnergy, hullDistance, probability, decomposition };
    return { ...predicted, warnings, assessment, stability: { bandGap: quick.bandGap, ...found } };
  }
  const composition = compositionOf(workspace.structures.atoms(workspace.entries.get(entry).structure));
  const elements = elementsOf(composition);
  const rivals = hull.within(elements);
  const stability = stabilityOf(screen.targets, predicted.targets, {
    hull,
    composition,
    own: rivals.find((phase) => phase.entry === entry),
  });
  const cautions = [stability.unknown, tooFewPhasesWarning(hull, elements), mixedSourcesWarning(rivals)];
  return {
    ...predicted,
    warnings: [...new Set([...predicted.warnings, ...cautions.filter((caution) => caution !== undefined)])],
    stability,
  };
}

/** Returns a function that stores outcomes. Entries that are gone by then are passed over. */
export async function openResultStore(
  workspace: Workspace,
  screen: ScreeningRun,
): Promise<(outcomes: readonly Screened[]) => void> {
  const hull = screen.reference && (await openHull(sourcesOf(workspace, screen.reference.key)));
  return (outcomes) => {
    workspace.screenings.addAll(
      screen.id,
      outcomes
        .filter(([entry]) => workspace.screenings.hasEntry(entry))
        .map(([entry, outcome]) => [
          entry,
          typeof outcome === 'string' ? outcome : resultOf(workspace, screen, hull, entry, outcome),
        ]),
    );
  };
}
