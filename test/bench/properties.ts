// Elasticity, phonons and dynamics with the published potential.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLED } from '../../src-main/base/bundled.ts';
import { Random } from '../../src-main/base/random.ts';
import { deviation, mean, quantile } from '../../src-main/base/statistics.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import type { StructureRecord } from '../../src-main/formats/records.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { openLocalRelaxer } from '../../src-main/jobs/potential/open-relaxer.ts';
import { choosePotential } from '../../src-main/jobs/potential/potential-choice.ts';
import { attempt, Examiner } from '../../src-main/jobs/properties/examiner.ts';
import { checksOf, phononFields } from '../../src-main/jobs/properties/property-fields.ts';
import { type Checks, checkTitle } from '../../src-main/report/stability-report.ts';
import { textbookCrystals } from '../../src-main/samples/textbook-crystals.ts';
import { prototypes } from '../../src-main/search/prototypes.ts';
import { type Conditions, degreesOfFreedom, dynamics, firstState } from '../../src-main/simulate/dynamics.ts';
import { differenceFromPhonopy } from '../support/phonopy.ts';
import { potentialPath, sharedPath, WHOLE_HULL } from '../support/shared.ts';
import type { Bench } from './harness.ts';

const DRAWN = 200;

const [SILICON] = textbookCrystals().filter(({ id }) => id === 'Si-diamond');

async function drawn(file: string, mostSites = Infinity): Promise<StructureRecord[]> {
  const all = await Array.fromAsync(readFiles([sharedPath('data', 'properties', file)]));
  return new Random(2026)
    .shuffled(all.flatMap((result) => (isFailure(result) ? [] : [result])))
    .filter(({ structure }) => siteCount(structure) <= mostSites)
    .slice(0, DRAWN);
}

/** Reports the median error of each label. A crystal without an answer counts as infinitely wrong. */
async function medianErrors(
  bench: Bench,
  file: string,
  limits: Readonly<Record<string, number>>,
  predict: (
    examiner: Examiner,
    record: StructureRecord,
  ) => Promise<{ values: number[]; stable: boolean | null }>,
): Promise<void> {
  const records = await drawn(file);
  const [relaxer, start] = [await openLocalRelaxer(potentialPath(), 'cpu'), performance.now()];
  const answers = [];
  for (const record of records) answers.push(await attempt(() => predict(new Examiner(relaxer, {}), record)));
  await relaxer.close();
  const failures = answers.filter((answer) => 'reason' in answer);
  const unstable = answers.filter((answer) => 'stable' in answer && !answer.stable).length;
  const detail = `${failures.length} without an answer, ${unstable} unstable, ${((performance.now() - start) / 1000 / DRAWN).toFixed(1)} s each`;
  for (const { reason } of failures) console.log(`  no answer: ${reason}`);
  for (const [place, [label, most]] of Object.entries(limits).entries()) {
    const errors = Float64Array.from(answers, (answer, at) =>
      'reason' in answer
        ? 1e9
        : 100 * Math.abs(answer.values[place] / Number(records[at].labels.get(label)) - 1),
    );
    bench.report(`${label}: median error (%)`, quantile(errors.sort(), 0.5), { most, detail });
  }
}

export function elasticModuli(bench: Bench): Promise<void> {
  return medianErrors(
    bench,
    'elastic.extxyz.gz',
    { bulk_modulus_vrh: 12, shear_modulus_vrh: 22 },
    async (examiner, { structure }) => {
      const { bulkModulus, shearModulus, stable } = await examiner.elasticity(
        (await examiner.prepare(structure)).crystal,
      );
      return { values: [bulkModulus, shearModulus], stable };
    },
  );
}

export function heatCapacities(bench: Bench): Promise<void> {
  return medianErrors(
    bench,
    'heat-capacity.extxyz.gz',
    { heat_capacity: 2 },
    async (examiner, { structure }) => {
      const { heatCapacity, stable } = await phononFields(examiner, structure);
      return { values: [heatCapacity], stable };
    },
  );
}

/** How often the potential that was tuned for phonons bears out each conclusion of the bundled one. */
export async function bundledChecks(bench: Bench): Promise<void> {
  const records = await drawn('elastic.extxyz.gz', 8);
  const checksWith = async (name: string): Promise<Checks[]> => {
    const choice = choosePotential(name);
    const relaxer = await openLocalRelaxer(choice.path, 'cpu');
    const checks: Checks[] = [];
    for (const { structure } of records)
      checks.push(await checksOf(new Examiner(relaxer, choice), structure));
    await relaxer.close();
    return checks;
  };
  const own = await checksWith(BUNDLED);
  const better = await checksWith(potentialPath('nequix-oam-1-pft'));
  for (const kind of ['mechanical', 'dynamic'] as const)
    for (const stable of [true, false, null]) {
      const others = better.filter((_, at) => own[at][kind].stable === stable).map((checks) => checks[kind]);
      const count = (answer: boolean): number => others.filter((check) => check.stable === answer).length;
      bench.report(`${kind}: ${checkTitle({ stable, summary: '' }).title}`, others.length, {
        detail: `the other finds ${count(true)} of them stable and ${count(false)} unstable`,
      });
    }
}

export async function againstPhonopy(bench: Bench): Promise<void> {
  const relaxer = await openLocalRelaxer(potentialPath(), 'cpu');
  const examiner = new Examiner(relaxer, {});
  for (const { origin, structure } of prototypes().filter((own) =>
    ['rock salt', 'wurtzite', 'baddeleyite'].includes(own.origin),
  )) {
    const phonons = await examiner.phonons((await examiner.prepare(structure)).crystal);
    bench.report(
      `${origin}: largest difference from phonopy (THz)`,
      await differenceFromPhonopy(relaxer.potential, phonons),
      { most: 0.05 },
    );
  }
  await relaxer.close();
}

export async function siliconDynamics(bench: Bench): Promise<void> {
  const relaxer = await openLocalRelaxer(potentialPath(), 'cpu');
  const crystal = supercell(
    (await new Examiner(relaxer, {}).prepare(SILICON.structure)).crystal,
    diagonalMatrix([2, 2, 2]),
  );
  const run = async (
    conditions: Conditions,
    steps: number,
  ): Promise<{ energies: number[]; temperatures: number[] }> => {
    const [energies, temperatures]: number[][] = [[], []];
    for await (const { conservedEnergy, temperature } of dynamics(
      relaxer.potential,
      firstState(crystal, conditions, 0),
      conditions,
    )) {
      temperatures.push(temperature);
      if (energies.push((1000 * conservedEnergy) / siteCount(crystal)) > steps) break;
    }
    return { energies, temperatures };
  };
  // Half of the first kinetic energy goes into the potential energy, so this one runs at about 600 K.
  const { energies } = await run({ ensemble: 'nve', temperature: 1200, pressure: 0, timeStep: 1 }, 10_000);
  bench.report(
    'drift in 10 ps (meV/atom)',
    Math.abs(mean(energies.slice(-1000)) - mean(energies.slice(0, 1000))),
    { most: 1 },
  );
  bench.report(
    'largest excursion (meV/atom)',
    Math.max(...energies.map((energy) => Math.abs(energy - energies[0]))),
    { most: 1 },
  );
  const settled = (
    await run({ ensemble: 'nvt', temperature: 600, pressure: 0, timeStep: 2 }, 11_000)
  ).temperatures.slice(1000);
  bench.report('mean temperature at a thermostat of 600 K', mean(settled));
  bench.ratio(
    'spread of the kinetic energy over the canonical one',
    deviation(settled),
    600 * Math.sqrt(2 / degreesOfFreedom(crystal)),
    { least: 0.9, most: 1.1 },
  );
  await relaxer.close();
}

export async function siliconReport(bench: Bench): Promise<void> {
  const [file, page] = ['Si.cif', 'Si.html'].map((name) => join(bench.workspace, name));
  writeFileSync(file, writeCif(SILICON));
  const { seconds } = await bench.measure(
    'report',
    file,
    '--potential',
    potentialPath(),
    '--reference',
    WHOLE_HULL,
    '--out',
    page,
  );
  bench.report('seconds for silicon’s full report', seconds, { most: 30 });
}
