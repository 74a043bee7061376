import { accessSync, constants, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { describeError, UserError } from '../../base/errors.ts';
import { asSentence, counted } from '../../base/text.ts';
import { potentialsOf, readPotential } from '../../families/potentials/stored-potential.ts';
import { writeNqx } from '../../potential/nqx.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import type { RunView } from '../../workbench/results.ts';
import type { Started } from '../../workbench/training.ts';
import type { Workbench } from '../../workbench/workbench.ts';
import { addClusterFlags, type ClusterFlags, clusterFromFlags, detachWhenQueued } from '../cluster-flags.ts';
import { terminalOf } from '../global-options.ts';
import { printEpoch, printFolds, printRun } from '../run-output.ts';
import { followJob, numberArgument, withWorkbench } from '../session.ts';
import type { Terminal } from '../terminal.ts';
import { addTrainingFlags, requestFromFlags } from '../training-flags.ts';
import { shortenTrainingHelp } from '../training-help.ts';

const OUT_HELP =
  'also write the model here; of a sweep or folds, the one with the lowest validation error; a potential may end in .nqx';

/** Checked before training, not after it. */
function checkWritable(path: string): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === true)
      throw new UserError('that is a folder');
    mkdirSync(dirname(resolve(path)), { recursive: true });
    accessSync(dirname(resolve(path)), constants.W_OK);
  } catch (error) {
    throw new UserError(`Cannot write the model to ${path}: ${describeError(error)}.`);
  }
}

/** Nequix's own format holds one potential, and says nothing of its energy scale. */
function modelBytes(terminal: Terminal, path: string, out: string): Buffer {
  if (!/\.nqx$/i.test(out)) return readFileSync(path);
  const members = potentialsOf(readPotential(path));
  if (members.length > 1)
    terminal.note('A .nqx file holds one potential, so it gets the ensemble’s first member.');
  return writeNqx(members[0]);
}

function announce(terminal: Terminal, { id, variant, settings, setup }: RunView): void {
  if (setup === null) return;
  const { train, val, test } = setup.counts;
  const sizes = `${String(train)} train, ${String(val)} val, ${String(test)} test (split: ${settings.split})`;
  const model = `${[settings.arch, variant].filter(Boolean).join(', ')}, ${counted(setup.weights, 'weight')}`;
  terminal.note([`Run ${String(id)}: ${model}; ${sizes}; on ${setup.device}`, ...setup.notices].join('\n  '));
}

async function followTraining(
  workbench: Workbench,
  terminal: Terminal,
  started: Started,
  { out, detach = false }: { out?: string; detach?: boolean },
): Promise<void> {
  const { results } = workbench;
  const announced = new Map<number, RunView>();
  if (detach) detachWhenQueued(workbench);
  const job = await followJob(workbench, terminal, started.job, (event) => {
    if (event.type === 'progress') return;
    const run = announced.get(event.run) ?? results.run(event.run);
    if (!announced.has(run.id)) announce(terminal, run);
    announced.set(run.id, run);
    if (event.type === 'epoch') printEpoch(terminal, run, event.report);
  });
  const { runs, best, folds } = results.experimentOf(started.runs[0]);
  // On a full disk, a run cannot even be marked as paused.
  const paused = runs.find(({ status }) => ['paused', 'running', 'queued'].includes(status));
  if (paused !== undefined && detach && job.status === 'paused') {
    terminal.result(
      { run: paused.id, detached: true },
      `The tasks are queued. To fetch their results: latticework resume ${String(paused.id)}`,
    );
    return;
  }
  if (paused !== undefined) {
    const cause =
      (job.error === null ? undefined : asSentence(job.error.replace(/\.$/, ''))) ??
      paused.message ??
      'Training was paused.';
    throw new UserError(`${cause} To go on: latticework resume ${String(paused.id)}`);
  }
  for (const { id, setup } of runs)
    for (const notice of setup?.notices.slice(announced.get(id)?.setup?.notices.length ?? Infinity) ?? [])
      terminal.note(runs.length > 1 ? `Run ${String(id)}: ${notice}` : notice);
  // The last line is the result: the best run, or the mean of the folds.
  const ordered = folds ? runs : runs.toSorted((a, b) => Number(a.id === best) - Number(b.id === best));
  for (const run of ordered) if (runs.length > 1 || run.scores !== null) printRun(terminal, run);
  if (best !== null && folds !== null) printFolds(terminal, results.run(best), folds);
  if (best !== null && out !== undefined)
    writeFileAtomically(out, modelBytes(terminal, results.modelPath(best), out));
  const { status, message } = results.run(
    best ?? (runs.find((run) => run.status !== 'finished') ?? runs[0]).id,
  );
  if (status !== 'finished') throw new UserError(message ?? `The run was ${status}.`);
  if (message !== null) terminal.note(message);
}

export function addTrain(program: Command): void {
  const train = program.command('train').description('train a model on a dataset');
  addTrainingFlags(train);
  addClusterFlags(train)
    .option('--out <file>', OUT_HELP)
    .action((flags: ClusterFlags & { out?: string }, command: Command) => {
      const request = { ...requestFromFlags({ ...flags }), cluster: clusterFromFlags(flags) };
      if (flags.out !== undefined) checkWritable(flags.out);
      return withWorkbench(command, (workbench) =>
        followTraining(workbench, terminalOf(command), workbench.training.start(request), flags),
      );
    });
  shortenTrainingHelp(train);
}

export function addResume(program: Command): void {
  program
    .command('resume')
    .description('go on with a run that was paused or interrupted')
    .argument('[run]', 'its number; by default the latest paused run', numberArgument)
    .option('--out <file>', OUT_HELP)
    .action((run: number | undefined, { out }: { out?: string }, command: Command) =>
      withWorkbench(command, (workbench) => {
        if (out !== undefined) checkWritable(out);
        const id = run ?? workbench.results.runs().find(({ status }) => status === 'paused')?.id;
        if (id === undefined) throw new UserError('This workspace has no paused run.');
        return followTraining(workbench, terminalOf(command), workbench.training.resume(id), { out });
      }),
    );
}
