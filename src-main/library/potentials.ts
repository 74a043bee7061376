import { UserError } from '../base/errors.ts';
import { type Structure as Atoms, fromPlainStructure } from '../chem/structure.ts';
import {
  openHull,
  outsideSource,
  pathOfReference,
  usualReference,
  versionOfFile,
} from '../jobs/potential/known-phases.ts';
import { relaxerFor } from '../jobs/potential/open-potential.ts';
import { choosePotential, type PotentialChoice } from '../jobs/potential/potential-choice.ts';
import { type Relaxer, relaxRequestSchema } from '../jobs/potential/relaxer.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { CpuPotential } from '../potential/cpu/cpu-potential.ts';
import { evaluationFields } from '../simulate/potential.ts';
import { type Assessment as Judged, assessmentOf } from '../stability/assessment.ts';
import type { Hull } from '../stability/hull.ts';
import { atomsOf, publish } from './structures.ts';
import type {
  Assessment,
  AssessOptions,
  Calculation,
  PotentialOptions,
  Relaxation,
  RelaxOptions,
  Structure,
} from './types.ts';

/** Loading either takes longer than a relaxation, so they are kept: every potential, and the last hull. */
const relaxers = new Map<string, Promise<Relaxer>>();
let lastHull: { version: string; hull: Hull } | undefined;

export async function open({
  potential,
}: PotentialOptions): Promise<{ relaxer: Relaxer; choice: PotentialChoice }> {
  const choice = choosePotential(potential);
  const version = versionOfFile(choice.path);
  const relaxer = relaxers.get(version) ?? relaxerFor(choice.path, (model) => CpuPotential.open(model));
  relaxers.set(version, relaxer);
  return { relaxer: await relaxer, choice };
}

export async function hullOf({ reference = usualReference(), addPhases = [] }: AssessOptions): Promise<Hull> {
  const names = [reference, ...addPhases];
  const sources = names.map((name) => outsideSource(name) ?? { file: name });
  const version = sources
    .map((source, place) =>
      versionOfFile('published' in source ? pathOfReference(source.published) : names[place]),
    )
    .join();
  const refuse = (fault: string): never => {
    throw new UserError(`${fault}.`);
  };
  if (lastHull?.version !== version) lastHull = { version, hull: await openHull(sources, refuse) };
  return lastHull.hull;
}

/** One after the other, since each takes all cores. */
export async function forEach<Result>(
  subjects: readonly Structure[],
  work: (atoms: Atoms, subject: Structure) => Promise<Result>,
): Promise<(Result & Pick<Structure, 'id' | 'formula'>)[]> {
  const results = [];
  for (const subject of subjects) {
    const { id, formula } = subject;
    try {
      results.push({ id, formula, ...(await work(atomsOf(subject), subject)) });
    } catch (error) {
      throw error instanceof UserError ? new UserError(`${id}: ${error.message}.`) : error;
    }
  }
  return results;
}

/** The labels of the structure that it came from are not its own. */
export function relaxedOf({ id }: Pick<Structure, 'id'>, structure: Atoms): Structure {
  return publish({ id, structure, labels: new Map(), warnings: [] });
}

export async function compute(
  subjects: readonly Structure[],
  options: PotentialOptions,
): Promise<Calculation[]> {
  const { relaxer } = await open(options);
  return forEach(subjects, async (atoms) => evaluationFields(await relaxer.compute(atoms)));
}

export async function relax(subjects: readonly Structure[], options: RelaxOptions): Promise<Relaxation[]> {
  const [request, { relaxer }] = [parseOrExplain(relaxRequestSchema, options), await open(options)];
  return forEach(subjects, async (atoms, subject) => {
    const relaxed = await relaxer.relax(atoms, request);
    const common = { steps: relaxed.steps, structure: relaxedOf(subject, relaxed.structure) };
    return relaxed.outcome === 'converged'
      ? { ...common, converged: true as const, ...evaluationFields(relaxed.evaluation) }
      : { ...common, converged: false as const, reason: relaxed.reason };
  });
}

export function publicAssessment(
  subject: Pick<Structure, 'id'>,
  assessment: Judged,
): Omit<Assessment, 'id' | 'formula'> {
  const { relaxed, knownPhase, ...verdict } = assessment;
  return { ...verdict, relaxed: relaxed && relaxedOf(subject, fromPlainStructure(relaxed.structure)) };
}

export async function assess(subjects: readonly Structure[], options: AssessOptions): Promise<Assessment[]> {
  const [{ relaxer, choice }, hull] = [await open(options), await hullOf(options)];
  return forEach(subjects, async (atoms, subject) =>
    publicAssessment(subject, assessmentOf(await relaxer.settle(atoms), hull, choice)),
  );
}
