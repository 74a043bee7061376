import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { cli, startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { TINY } from '../support/frames.ts';
import { randomNqx } from '../support/random-potential.ts';
import { canRunSlurm, slurm, startSlurm } from '../support/slurm.ts';
import {
  ENERGY,
  importInto,
  openWorkbench,
  QUICK,
  trainAll,
  workbenchWithAlloys,
  workbenchWithFrames,
} from '../support/workbench.ts';
import { textbook } from '../support/structures.ts';

const cluster = { cpus: 1, partition: 'short', time: '10' };
const PATIENTLY = { timeout: 120_000, interval: 100 };

function outcome({ results }, { id, status, scores, variant }) {
  const losses = results.epochs(id).map(({ loss }) => loss);
  return { status, scores, variant, losses, predictions: results.predictions(id, 0, undefined, -1) };
}

describe.skipIf(!canRunSlurm)('on a one-node Slurm (skipped without it, or without root)', () => {
  let stop;
  beforeAll(async () => void (stop = await startSlurm()));
  afterAll(() => stop?.());

  it('gives five folds that equal five local ones @slow', async () => {
    const workbench = await workbenchWithAlloys(60);
    const request = { folds: 5, epochs: 2 };
    const [remote, local] = await Promise.all([
      trainAll(workbench, {
        ...request,
        cluster: { ...cluster, folder: join(folderWith(), 'it’s a "folder" $HOME') },
      }),
      trainAll(workbench, request),
    ]);
    expect(remote.map((run) => outcome(workbench, run))).toEqual(local.map((run) => outcome(workbench, run)));
    expect(remote[4]).toMatchObject({
      status: 'finished',
      setup: { device: expect.stringMatching(/^Slurm/) },
    });
    const [there, here] = [remote, local].map(([{ id }]) => readFileSync(workbench.results.modelPath(id)));
    expect(there.equals(here)).toBe(true);
  });

  it('resumes a pre-empted task from its checkpoint, while nobody is watching @slow', async () => {
    const workbench = await workbenchWithAlloys(120);
    const flags = [
      '--dataset',
      'set',
      '--target',
      ENERGY,
      '--device',
      'cpu',
      '--width',
      16,
      '--layers',
      1,
      '--epochs',
      60,
      '--batch-size',
      16,
    ];
    const [{ run }] = await cli(workbench.folder, 'train', ...flags, '--slurm', '--cpus', 1, '--detach');
    const [{ folder }] = await workbench.clusters.status();
    await vi.waitUntil(() => existsSync(join(folder, 'task-0', 'checkpoint.safetensors')), {
      ...PATIENTLY,
      interval: 10,
    });
    const job = slurm('squeue', '--noheader', '--format=%A');
    slurm('scontrol', 'requeue', job);
    await vi.waitUntil(async () => (await workbench.clusters.status())[0].tasks.pending === 1, PATIENTLY);
    const stopped = JSON.parse(readFileSync(join(folder, 'task-0', 'run.json'), 'utf8')).reports;
    expect(stopped.length).toBeLessThan(60);
    expect(readdirSync(folder, { recursive: true }).filter((name) => /sqlite|mdb/.test(name))).toEqual([]);
    // Slurm holds a requeued job back for two minutes; another submission stands in for their passing.
    slurm('scancel', job);
    const [[local]] = await Promise.all([
      trainAll(workbench, { epochs: 60 }),
      cli(workbench.folder, 'resume', run),
    ]);
    expect(outcome(workbench, workbench.results.run(run))).toEqual(outcome(workbench, local));
    // The timings show that these epochs were not run again.
    expect(workbench.results.epochs(run).slice(0, stopped.length)).toEqual(stopped);
    expect(existsSync(folder)).toBe(false);
  });

  it('prunes a sweep between arrays, and joins an ensemble @slow', async () => {
    const workbench = await workbenchWithAlloys(40);
    const sweep = await trainAll(workbench, {
      cluster,
      epochs: 4,
      sweep: { vary: { learningRate: [1e-7, 0.01] } },
    });
    expect(sweep.map(({ status, epochs }) => [status, epochs])).toEqual([
      ['dropped', 1],
      ['finished', 4],
    ]);
    const members = await trainAll(workbench, { cluster, epochs: 1, ensemble: 2 });
    expect(members[2]).toMatchObject({
      status: 'finished',
      hasModel: true,
      setup: { weights: 2 * members[0].setup.weights },
    });
  });

  it('screens in several tasks to the local results @slow', async () => {
    const workbench = await workbenchWithAlloys(20);
    const ranked = async (more) => {
      const { screen, job } = workbench.screening.start({ dataset: 'set', ...more });
      expect(await workbench.jobs.ended(job)).toMatchObject({ status: 'done' });
      return workbench.screening
        .page(screen, { sort: 'formation' }, 0, 100)
        .entries.map(({ id, result }) => [id, result.targets[0].value.toFixed(4)]);
    };
    const [remote, local] = await Promise.all([ranked({ cluster: { ...cluster, tasks: 2 } }), ranked()]);
    expect([remote.length, remote]).toEqual([20, local]);
  });

  it('relaxes in its tasks, and measures the results against the hull as they come home', async () => {
    const workbench = await workbenchWithAlloys(6);
    const potential = join(
      folderWith({ 'random.nqx': randomNqx({ channels: [16], layers: 2, highestDegree: 0 }) }),
      'random.nqx',
    );
    const judged = async (more) => {
      const { screen, job } = workbench.screening.start({
        dataset: 'set',
        potential,
        reference: 'set',
        ...more,
      });
      expect(await workbench.jobs.ended(job)).toMatchObject({ status: 'done' });
      const { entries } = workbench.screening.page(screen, {}, 0, 100);
      return entries
        .map(({ id, result: { assessment } }) => [
          id,
          assessment.verdict,
          assessment.relaxed?.energy.toFixed(1),
        ])
        .sort();
    };
    const [remote, local] = [await judged({ cluster: { ...cluster, tasks: 2 } }), await judged()];
    expect([remote.length, remote.some(([, , energy]) => energy !== undefined), remote]).toEqual([
      6,
      true,
      local,
    ]);
  });

  it('fine-tunes the bundled potential as this computer does @slow', async () => {
    const workbench = await workbenchWithFrames(textbook('NaCl-rock-salt'), 12);
    const request = { ...TINY, from: 'bundled', options: {}, epochs: 1 };
    const [[remote], [local]] = [
      await trainAll(workbench, { ...request, cluster }),
      await trainAll(workbench, request),
    ];
    expect(remote.scores).toEqual(local.scores);
    expect(workbench.potentialRuns.report(remote.id)).toEqual(workbench.potentialRuns.report(local.id));
  });

  it('reports waiting tasks, cancels them, and passes on a refusal', async () => {
    const workbench = await workbenchWithAlloys(20);
    const { job, runs } = workbench.training.start({
      ...QUICK,
      folds: 3,
      cluster: { cpus: 1, partition: 'closed' },
    });
    await vi.waitUntil(async () => (await workbench.clusters.status())[0].tasks.pending === 3, PATIENTLY);
    await cli(workbench.folder, 'cluster', 'cancel', '--run', runs[1]);
    await workbench.jobs.ended(job);
    expect([slurm('squeue', '--noheader'), ...runs.map((run) => workbench.results.run(run).status)]).toEqual([
      '',
      'cancelled',
      'cancelled',
      'cancelled',
    ]);
    await expect(trainAll(workbench, { cluster: { partition: 'none' } })).rejects.toThrow(
      /Slurm refused.*partition/,
    );
  });
});

it('refuses what is no partition, and cluster options without --slurm', async () => {
  const workbench = openWorkbench();
  await importInto(workbench, { sample: 'alloys', limit: 5 });
  expect(() => workbench.training.start({ ...QUICK, cluster: { partition: 'a; b' } })).toThrow(
    /partition is not valid/,
  );
  const { errors } = await startCli(
    workbench.folder,
    'train',
    '--dataset',
    'set',
    '--target',
    ENERGY,
    '--gpus',
    1,
  ).ended;
  expect(errors).toBe('The options for a cluster need --slurm.\n');
});
