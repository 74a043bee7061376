import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../src-main/base/random.ts';
import { findFaults } from '../../src-main/store/inspection.ts';
import { Workspace } from '../../src-main/store/workspace.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { cli, startCli } from './cli.ts';

interface Line {
  readonly imported?: number;
  readonly epoch?: number;
  readonly run?: number;
  readonly status?: string;
  readonly screen?: number;
}

const CRYSTALS = 1500;

function crystals(round: number): string {
  return Array.from({ length: CRYSTALS }, (_, index) => {
    const side = 3 + round / 1000 + index / 1500;
    return `2\nLattice="${side} 0 0 0 ${side} 0 0 0 4" id=c${index} energy=${side}\nCs 0 0 0\nCl ${side / 2} ${side / 2} 2\n`;
  }).join('');
}

const TRAINING = [
  '--target',
  'formation_energy_per_atom',
  '--device',
  'cpu',
  '--width',
  16,
  '--layers',
  1,
  '--epochs',
  12,
];

/** What a command's output, or a row of the catalogue, promises but the workspace lacks. */
async function brokenPromises(folder: string, round: number, lines: readonly Line[]): Promise<string[]> {
  await new Workbench(folder).close();
  const workspace = new Workspace(folder);
  const { datasets, runs, screenings, jobs } = workspace;
  const broken = findFaults(workspace).map(({ problem }) => problem);
  if (jobs.active().length > 0) broken.push('A dead job looks alive.');
  for (const { imported, epoch, run, status, screen } of lines) {
    if (imported !== undefined && datasets.get(`round ${round}`).entries !== imported)
      broken.push('Entries are missing.');
    if (run !== undefined && runs.get(run).epochs < (epoch ?? 0)) broken.push('An epoch is missing.');
    if (run !== undefined && status !== undefined && runs.get(run).scores === null)
      broken.push('Scores are missing.');
    if (screen !== undefined && screenings.get(screen).done < screenings.get(screen).total)
      broken.push('Predictions are missing.');
  }
  await workspace.close();
  return broken.map((problem) => `Round ${round}: ${problem}`);
}

/**
 * Imports, trains and screens in turn in one workspace, killing all of a command's processes at a random moment. The
 * first of each kind runs to its end, to learn how long it takes. What was interrupted is finished at the end.
 */
export async function killAtRandom(
  folder: string,
  kills: number,
): Promise<{ broken: string[]; interrupted: number }> {
  const [random, durations, broken] = [new Random(7), new Array<number>(), new Array<string>()];
  await cli(folder, 'import', '--sample', 'alloys', '--dataset', 'alloys', '--limit', 100);
  let killed = 0;
  for (let round = 0; killed < kills; round++) {
    const file = join(folder, 'crystals.xyz');
    if (round % 3 === 0) writeFileSync(file, crystals(round));
    const command = [
      ['import', file, '--dataset', `round ${round}`],
      ['train', '--dataset', 'alloys', ...TRAINING],
      ['screen', '--dataset', 'alloys'],
    ][round % 3];
    const [start, { child, ended }] = [performance.now(), startCli<Line>(folder, ...command)];
    // The first fifth is Node starting, which touches no file.
    if (
      round >= 3 &&
      (await Promise.race([ended, sleep(durations[round % 3] * random.between(0.2, 1), 'due')])) === 'due'
    ) {
      try {
        process.kill(-(child.pid ?? NaN), 'SIGKILL');
      } catch {
        // It ended in this very moment.
      }
    }
    const { lines, code } = await ended;
    if (code === null) killed++;
    else if (code !== 0) broken.push(`Round ${round}: ${(await ended).errors}`);
    durations.push(performance.now() - start);
    broken.push(...(await brokenPromises(folder, round, lines)));
  }

  const workbench = new Workbench(folder);
  const { results, screening, training, jobs } = workbench;
  const unfinished = [
    ...results
      .runs()
      .filter(({ status }) => status === 'paused')
      .map(({ id }) => training.resume(id).job),
    ...screening
      .list()
      .filter(({ done, total }) => done < total)
      .map(({ id }) => screening.resume(id)),
  ];
  for (const job of unfinished)
    if ((await jobs.ended(job)).status !== 'done') broken.push(`Job ${job} did not resume.`);
  if (new Set(results.runs().map(({ scores }) => JSON.stringify(scores))).size > 1)
    broken.push('A resumed run differs from an uninterrupted one.');
  await workbench.close();
  return { broken, interrupted: unfinished.length };
}
