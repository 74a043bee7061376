import { UserError } from '../base/errors.ts';
import { slab as cutSlab } from '../chem/building.ts';
import { formulaOf } from '../chem/composition.ts';
import { fromPlainStructure, type PlainStructure, toPlainStructure } from '../chem/structure.ts';
import { usualReference } from '../jobs/potential/known-phases.ts';
import { dynamicsSettingsSchema, lastStep, startOf } from '../jobs/properties/dynamics-run.ts';
import { Examiner } from '../jobs/properties/examiner.ts';
import { explore as search, exploreSettingsSchema } from '../jobs/properties/explore.ts';
import {
  elasticFields,
  finishedReport,
  phononFields,
  reportChecks,
} from '../jobs/properties/property-fields.ts';
import { parseOrExplain } from '../learn/settings/settings.ts';
import { reportPage } from '../report/report-page.ts';
import { type DynamicsState, dynamics as integrate } from '../simulate/dynamics.ts';
import { assessmentOf } from '../stability/assessment.ts';
import { buildCrystal as build } from '../symmetry/build-crystal.ts';
import { forEach, hullOf, open, publicAssessment, relaxedOf } from './potentials.ts';
import type {
  CrystalRecipe,
  DynamicsFrame,
  DynamicsOptions,
  Elasticity,
  ExploreOptions,
  Finding,
  PhononOptions,
  Phonons,
  Report,
  SlabOptions,
} from './simulation-types.ts';
import { atomsOf } from './structures.ts';
import type { AssessOptions, PotentialOptions, Structure } from './types.ts';

async function examinerFor(options: PotentialOptions): Promise<Examiner> {
  const { relaxer, choice } = await open(options);
  return new Examiner(relaxer, choice);
}

export async function elastic(
  subjects: readonly Structure[],
  options: PotentialOptions,
): Promise<Elasticity[]> {
  const examiner = await examinerFor(options);
  return forEach(subjects, (atoms) => elasticFields(examiner, atoms));
}

export async function phonons(subjects: readonly Structure[], options: PhononOptions): Promise<Phonons[]> {
  const examiner = await examinerFor(options);
  return forEach(subjects, async (atoms, subject) => {
    const { lower, ...fields } = await phononFields(examiner, atoms, options.follow);
    return { ...fields, distorted: lower && relaxedOf(subject, fromPlainStructure(lower.structure)) };
  });
}

export async function report(subjects: readonly Structure[], options: AssessOptions): Promise<Report[]> {
  const [{ relaxer, choice }, hull] = [await open(options), await hullOf(options)];
  const reference = [options.reference ?? usualReference(), ...(options.addPhases ?? [])].join(' and ');
  return forEach(subjects, async (atoms, subject) => {
    const assessment = assessmentOf(await relaxer.settle(atoms), hull, choice);
    const names = { id: subject.id, potential: choice.name, reference };
    const whole = await finishedReport(new Examiner(relaxer, choice).report(names, atoms, assessment));
    return { ...publicAssessment(subject, assessment), ...reportChecks(whole), page: reportPage(whole) };
  });
}

export async function explore(what: string | Structure, options: ExploreOptions): Promise<Finding[]> {
  const [settings, { relaxer, choice }, hull] = [
    parseOrExplain(exploreSettingsSchema, options),
    await open(options),
    await hullOf(options),
  ];
  const explorer = { relaxer, potential: choice, hull, signal: options.signal };
  const { findings } = await search(typeof what === 'string' ? what : atomsOf(what), settings, explorer);
  return findings.map(({ assessment, ...finding }) => ({
    ...finding,
    ...publicAssessment(finding, assessment),
  }));
}

function checkpointOf({ structure, velocities, ...rest }: DynamicsState): string {
  return JSON.stringify({ ...rest, structure: toPlainStructure(structure), velocities: [...velocities] });
}

function stateOf(checkpoint: string): DynamicsState {
  try {
    const plain = JSON.parse(checkpoint) as Omit<DynamicsState, 'structure'> & { structure: PlainStructure };
    return {
      ...plain,
      structure: fromPlainStructure(plain.structure),
      velocities: Float64Array.from(plain.velocities),
    };
  } catch {
    throw new UserError('resume must be the checkpoint of a frame.');
  }
}

export async function* dynamics(
  subject: Structure,
  options: DynamicsOptions,
): AsyncGenerator<DynamicsFrame, void> {
  const [settings, { relaxer }] = [parseOrExplain(dynamicsSettingsSchema, options), await open(options)];
  const start = options.resume === undefined ? startOf(atomsOf(subject), settings) : stateOf(options.resume);
  const until = lastStep(settings, settings.picoseconds, start.step);
  for await (const { state, evaluation, temperature, conservedEnergy } of integrate(
    relaxer.potential,
    start,
    settings,
  )) {
    if (state.step % settings.every === 0 && (state.step > start.step || start.step === 0))
      yield {
        time: (state.step * settings.timeStep) / 1000,
        structure: relaxedOf(subject, state.structure),
        energy: evaluation.energy,
        temperature,
        conservedEnergy,
        checkpoint: checkpointOf(state),
      };
    if (state.step >= until) return;
  }
}

export function buildCrystal(recipe: CrystalRecipe): Structure {
  const crystal = build({ ...recipe, spaceGroup: String(recipe.spaceGroup) });
  return relaxedOf({ id: formulaOf(crystal) }, crystal);
}

export function slab(
  crystal: Structure,
  { thickness = 10, vacuum = 15, ...options }: SlabOptions,
): Structure {
  return relaxedOf(crystal, cutSlab(atomsOf(crystal), { ...options, thickness, vacuum }));
}
