// Which candidate each imported run came from.
import { formulaOf } from '../../chem/composition.ts';
import { fromPlainStructure } from '../../chem/structure.ts';
import { tagIn } from '../../dft/run-title.ts';
import { fileStem } from '../../formats/write/export-formats.ts';
import type { Candidate, DftRuns, StoredRun } from '../../store/dft-runs.ts';

/** The origin of the phases that runs have given. They are no candidates. */
export const FROM_RUNS = 'your DFT runs';

export interface Join {
  readonly run: StoredRun;
  /** One structure, in each dataset that holds it. Empty if none was found. */
  readonly candidates: readonly Candidate[];
  readonly joinedBy: 'tag' | 'name';
  /** Why there are no candidates, if the run seemed to have one. */
  readonly warning?: string;
}

/** A disordered candidate is computed as the ordered cell that its screening made, whose formula may be rounded. */
function hasFormula(store: DftRuns, candidate: Candidate, formula: string): boolean {
  return (
    candidate.formula === formula ||
    store.screeningsOf(candidate.entry).some(({ result }) => {
      const relaxed = result.assessment?.relaxed;
      return relaxed ? formulaOf(fromPlainStructure(relaxed.structure)) === formula : false;
    })
  );
}

/** By the tag in its title, else by the name of its folder. Either way the formula must agree. */
export function joinRuns(store: DftRuns): Join[] {
  const runs = store.runs();
  const tags = new Map(runs.map(({ entry, title }) => [entry, tagIn(title ?? '')]));
  const byFormula = new Map<string, Map<string, Candidate[]>>();
  const namesakesOf = ({ formula, givenName }: StoredRun): Candidate[] => {
    const byName =
      byFormula.get(formula) ??
      Map.groupBy(
        store.withFormula(formula, FROM_RUNS).filter(({ entry }) => !tags.has(entry)),
        ({ id }) => fileStem(id),
      );
    byFormula.set(formula, byName);
    return byName.get(fileStem(givenName)) ?? [];
  };
  return runs.map((run): Join => {
    const tag = tags.get(run.entry);
    // A run that moves no atom can have the very structure that its tag names.
    const tagged = (tag === undefined ? [] : store.withKey(tag, FROM_RUNS)).filter(
      ({ entry }) => tags.get(entry) !== tag,
    );
    if (tagged.some((candidate) => hasFormula(store, candidate, run.formula)))
      return { run, candidates: tagged, joinedBy: 'tag' };
    const namesakes = namesakesOf(run);
    const screened = namesakes.filter(({ screen }) => screen !== null);
    const named = screened.length > 0 ? screened : namesakes;
    const structures = new Set(named.map(({ structure }) => structure));
    if (structures.size === 1)
      return {
        run,
        candidates: namesakes.filter(({ structure }) => structures.has(structure)),
        joinedBy: 'name',
      };
    const warning =
      structures.size > 1
        ? 'Several structures have its name and its formula, so its candidate is unknown.'
        : tagged.length > 0
          ? `Its title names the candidate ${tagged[0].id}, but that is ${tagged[0].formula}.`
          : undefined;
    return { run, candidates: [], joinedBy: 'name', warning };
  });
}
