// The verdict on Matbench Discovery's unrelaxed candidates. Settings are chosen on the calibration set alone.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { BUNDLED } from '../../src-main/base/bundled.ts';
import { Random } from '../../src-main/base/random.ts';
import { mean, quantile } from '../../src-main/base/statistics.ts';
import { parseFormula } from '../../src-main/chem/composition.ts';
import { perturb } from '../../src-main/chem/transforms.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { isFailure } from '../../src-main/formats/read-structures.ts';
import { POTENTIAL_NAMES } from '../../src-main/jobs/potential/potential-choice.ts';
import { discoveryMetrics } from '../../src-main/stability/discovery-metrics.ts';
import { errorTerms, gapTerms, halfWidth } from '../../src-main/stability/error-model.ts';
import type { Verdict } from '../../src-main/stability/verdict.ts';
import { potentialPath, sharedPath, WHOLE_HULL } from '../support/shared.ts';
import { type Bench, CRYSTALS } from './harness.ts';
import { writeFrames } from './potential.ts';

interface Judged extends Verdict {
  readonly id: string;
  readonly formula: string;
  /** DFT's distance from the hull. */
  readonly actual: number;
  /** Of the formation energy and of the distance. Null where the verdict is unknown. */
  readonly error: number | null;
  readonly hullError: number | null;
}

const unzipped = (name: string): string =>
  gunzipSync(readFileSync(sharedPath('data', 'wbm', name))).toString();

async function assessSet(
  bench: Bench,
  set: string,
  potential = 'nequix-oam-1',
): Promise<{ rows: Judged[]; seconds: number }> {
  const found = unzipped(`${set}.extxyz.gz`).matchAll(
    /material_id=(\S+) formation_energy_per_atom=(\S+) energy_above_hull=(\S+)/g,
  );
  const labels = new Map(found.map(([, id, ...numbers]) => [id, numbers.map(Number)]));
  const file = sharedPath('data', 'wbm', `${set}.extxyz.gz`);
  // The bundled potential goes with the bundled phases, as when nothing is downloaded.
  const flags =
    potential === BUNDLED ? [] : ['--potential', potentialPath(potential), '--reference', WHOLE_HULL];
  const { lines, seconds } = await bench.measure<Verdict & Pick<Judged, 'id' | 'formula'>>(
    'assess',
    file,
    ...flags,
  );
  const rows = lines.map((line) => {
    const [formation, actual] = labels.get(line.id) ?? [];
    const { formationEnergy, hullDistance } = line;
    return {
      ...line,
      actual,
      error: formationEnergy && formationEnergy.value - formation,
      hullError: hullDistance && hullDistance.value - actual,
    };
  });
  return { rows, seconds };
}

/** Matbench Discovery's rule: a failure, or an error above 5 eV/atom, counts as unstable and is left out of the MAE. */
function scoresOf(rows: readonly Pick<Judged, 'actual' | 'error'>[]): {
  f1: number;
  mae: number;
  failed: number;
} {
  const errors = rows.map(({ error }) => (error !== null && Math.abs(error) <= 5 ? error : Infinity));
  const finite = errors.filter(Number.isFinite);
  const { f1 } = discoveryMetrics(
    rows.map(({ actual }, row) => ({ actual, predicted: actual + errors[row] })),
    0,
  );
  return { f1: f1 ?? 0, mae: mean(finite.map(Math.abs)), failed: rows.length - finite.length };
}

function coverageOf(
  rows: readonly Judged[],
  quantity: 'formationEnergy' | 'hullDistance' = 'formationEnergy',
): number {
  return mean(
    rows.flatMap(({ [quantity]: measure, [quantity === 'hullDistance' ? 'hullError' : 'error']: error }) =>
      measure ? [Number(Math.abs(error ?? 0) <= measure.interval[1] - measure.value)] : [],
    ),
  );
}

/** With the errors of the distance itself, so that the reference's own count too. */
function hullScoresOf(rows: readonly Judged[]): ReturnType<typeof scoresOf> {
  return scoresOf(rows.map(({ actual, hullError }) => ({ actual, error: hullError })));
}

/** Quantile regression at 90%, by a search along each weight in turn. */
function fitWidths(
  rows: readonly Judged[],
  caseOf: (row: Judged, distance: number) => { terms: readonly number[]; size: number },
): number[] {
  const cases = rows.flatMap((row) => (row.hullDistance ? [caseOf(row, row.hullDistance.value)] : []));
  const lossOf = (weights: readonly number[]): number =>
    mean(
      cases
        .map(({ terms, size }) => size - halfWidth(weights, terms))
        .map((excess) => Math.max(0.9 * excess, -0.1 * excess)),
    );
  let weights = cases[0].terms.map(() => 0.03);
  for (let step = 0.2; step > 1e-5; step *= 0.9)
    for (const index of weights.keys())
      [weights] = [0, step, -step]
        .map((change) => weights.with(index, Math.max(0, weights[index] + change)))
        .sort((a, b) => lossOf(a) - lossOf(b));
  const scale = quantile(
    Float64Array.from(cases, ({ terms, size }) => size / halfWidth(weights, terms)).sort(),
    0.9,
  );
  return weights.map((weight) => Number((scale * weight).toPrecision(3)));
}

/** Prints the weights for stability/error-model.ts, and how the present ones do. */
export async function calibrateIntervals(bench: Bench): Promise<void> {
  for (const potential of POTENTIAL_NAMES) {
    const { rows } = await assessSet(bench, 'calibration', potential);
    const { f1, mae, failed } = scoresOf(rows);
    const errors = fitWidths(rows, ({ formula, error }, distance) => ({
      terms: errorTerms(parseFormula(formula) ?? new Map<number, number>(), distance),
      size: Math.abs(error ?? 0),
    }));
    bench.report(`${potential}: share inside the interval`, coverageOf(rows), {
      detail: `F1 ${f1.toFixed(3)}, MAE ${mae.toFixed(4)}, ${failed} unknown; best weights ${JSON.stringify(errors)}`,
    });
    if (potential !== BUNDLED) continue;
    const gaps = fitWidths(rows, ({ decomposition, error, hullError }, distance) => ({
      terms: gapTerms(decomposition, distance),
      size: Math.abs((hullError ?? 0) - (error ?? 0)),
    }));
    bench.report('bundled phases: share inside the interval', coverageOf(rows, 'hullDistance'), {
      detail: `F1 ${hullScoresOf(rows).f1.toFixed(3)}; best weights ${JSON.stringify(gaps)}`,
    });
  }
}

function reportChances(bench: Bench, rows: readonly Judged[]): void {
  const bins = Map.groupBy(
    rows.filter(({ probability, known }) => probability !== null && !known),
    ({ probability }) => Math.floor(5 * (probability ?? 0)),
  );
  for (const [, members] of [...bins].sort(([a], [b]) => a - b))
    bench.report(
      `share that is stable, of ${members.length} new ones with a mean chance of ${mean(members.map(({ probability }) => probability ?? 0)).toFixed(2)}`,
      mean(members.map(({ actual }) => Number(actual <= 0))),
    );
}

export async function offlineDiscovery(bench: Bench): Promise<void> {
  const [{ rows, seconds }, teacher] = [
    await assessSet(bench, 'test', BUNDLED),
    await assessSet(bench, 'test'),
  ];
  const [energies, distances] = [scoresOf(rows), hullScoresOf(rows)];
  bench.report('F1', distances.f1, { least: 0.55, detail: `${distances.failed} of ${rows.length} unknown` });
  bench.report('F1 if the hull were exact', energies.f1);
  bench.report('MAE of the formation energy (eV/atom)', energies.mae, { most: 0.06 });
  bench.report('MAE of the distance to the hull (eV/atom)', distances.mae, { most: 0.06 });
  for (const quantity of ['formationEnergy', 'hullDistance'] as const)
    bench.report(`share inside the 90% interval of ${quantity}`, coverageOf(rows, quantity), {
      least: 0.87,
      most: 0.93,
    });
  bench.ratio(
    'candidates a minute over the teacher’s',
    (60 * rows.length) / seconds,
    (60 * rows.length) / teacher.seconds,
  );
  reportChances(bench, rows);
}

export async function discovery(bench: Bench): Promise<void> {
  const { rows, seconds } = await assessSet(bench, 'test');
  const { f1, mae, failed } = scoresOf(rows);
  bench.report('F1', f1, { least: 0.82, detail: `${failed} of ${rows.length} unknown` });
  bench.report('MAE of the formation energy (eV/atom)', mae, { most: 0.028 });
  bench.report('share inside the 90% interval', coverageOf(rows), { least: 0.87, most: 0.93 });
  bench.report('candidates a minute', (60 * rows.length) / seconds);
  reportChances(bench, rows);
  const [heading, ...table] = unzipped('test-published-models.csv.gz')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  for (const [column, name] of [...heading.entries()].slice(4)) {
    const theirs = scoresOf(
      table.map((cells) => ({
        actual: Number(cells[3]),
        error: cells[column] === '' ? null : Number(cells[column]) - Number(cells[2]),
      })),
    );
    bench.report(`F1 of ${name.replace('pred_', '')}, as published`, theirs.f1, {
      detail: `MAE ${theirs.mae.toFixed(4)}`,
    });
  }
}

/** Whole commands, on small symmetric candidates and on larger known crystals that were rattled out of their symmetry. */
export async function firstPass(bench: Bench): Promise<void> {
  const random = new Random(1);
  const known = await Array.fromAsync(readFiles([CRYSTALS]));
  const rattled = known
    .slice(0, 100)
    .flatMap((record) => (isFailure(record) ? [] : perturb(record.structure, random, 0.1)));
  const datasets = {
    'symmetric candidates': await bench.dataset(sharedPath('data', 'wbm', 'calibration.extxyz.gz')),
    'rattled known crystals': await bench.dataset(writeFrames(bench, rattled)),
  };
  for (const [name, dataset] of Object.entries(datasets)) {
    const screen = (flag: string): ReturnType<typeof bench.measure<Verdict & { id: string }>> =>
      bench.measure(
        'screen',
        '--dataset',
        dataset,
        '--potential',
        potentialPath(),
        '--reference',
        WHOLE_HULL,
        '--limit',
        1e6,
        flag,
      );
    const [alone, both] = [await screen('--no-first-pass'), await screen('--first-pass')];
    const [wanted, found] = [alone, both].map(
      ({ lines }) => new Set(lines.filter(({ verdict }) => verdict === 'near-hull').map(({ id }) => id)),
    );
    bench.ratio(`${name}: seconds without a first pass over those with`, alone.seconds, both.seconds);
    bench.ratio(
      `${name}: share of those near the hull that stay so`,
      [...wanted].filter((id) => found.has(id)).length,
      wanted.size,
    );
  }
}
