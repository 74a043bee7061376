import { type Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { predictionFields } from '../../learn/model/prediction-fields.ts';
import { assessmentFields } from '../../stability/assessment.ts';
import { discoveryMetrics } from '../../stability/discovery-metrics.ts';
import { type ScreenedEntry, SCREENING_SORTS, type ScreeningFilter } from '../../store/screenings.ts';
import type { SubstitutionRequest } from '../../workbench/screening.ts';
import type { Workbench } from '../../workbench/workbench.ts';
import { addClusterFlags, type ClusterFlags, clusterFromFlags, detachWhenQueued } from '../cluster-flags.ts';
import { addFormatFlags, dftOptionsOf, type ExportFlags, exportTo } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { predictionText, verdictText } from '../prediction-output.ts';
import {
  addReferenceFlags,
  potentialOption,
  type ReferenceFlags,
  storedReference,
  USUAL_REFERENCE,
} from '../reference-flags.ts';
import { followJob, modelArgument, numberArgument, withWorkbench } from '../session.ts';
import type { Terminal } from '../terminal.ts';

interface ScreenFlags extends ScreeningFilter, ExportFlags, ClusterFlags, ReferenceFlags {
  readonly dataset?: string;
  readonly model?: string | number;
  readonly potential?: string;
  readonly relax?: boolean;
  readonly firstPass?: boolean;
  readonly limit?: number;
  readonly check?: number;
}

function withFilterFlags(command: Command): Command {
  command
    .option('--search <text>', 'only what this finds; see list')
    .option('--max-hull <eV/atom>', 'at most this far above the hull', numberArgument)
    .option('--min-gap <eV>', 'a band gap of at least this', numberArgument)
    .option('--max-gap <eV>', 'a band gap of at most this', numberArgument)
    .option('--min-probability <share>', 'at least this likely to be stable', numberArgument)
    .option('--max-uncertainty <width>', 'a 90% interval at most this wide', numberArgument)
    .option('--trusted', 'only structures without a warning')
    .option('--out <path>', 'write them to this file, folder or .zip');
  return addFormatFlags(command);
}

function printRow(
  terminal: Terminal,
  screen: number,
  { id, formula, result, failure }: ScreenedEntry,
  more: object = {},
): void {
  if (result === null) {
    terminal.note(`${id}: ${failure ?? ''}.`);
    return;
  }
  const { assessment, stability, checks } = result;
  const checked = checks ? ` ${checks.mechanical.summary} ${checks.dynamic.summary}` : '';
  terminal.result(
    {
      id,
      formula,
      ...predictionFields(result),
      ...(assessment && assessmentFields(assessment)),
      ...checks,
      firstPass: result.isFirstPass,
      screen,
      ...more,
    },
    `${id}  ${formula}  ${assessment ? verdictText(assessment) : predictionText(result, stability)}${checked}`,
  );
}

/** Starts a screening, or finishes an earlier one. Undefined if it was left to a cluster. */
async function completeScreening(
  workbench: Workbench,
  terminal: Terminal,
  given: number | undefined,
  flags: ScreenFlags,
): Promise<number | undefined> {
  const { screening } = workbench;
  const { dataset, model, reference, addPhases, potential, relax, firstPass } = flags;
  if (given === undefined && dataset === undefined)
    throw new UserError('Name a dataset with --dataset, or give the number of an earlier screening.');
  if (
    given !== undefined &&
    (dataset ?? model ?? reference ?? addPhases ?? potential ?? relax ?? firstPass) !== undefined
  )
    throw new UserError('An earlier screening keeps its dataset, model, potential and reference.');
  if (given !== undefined && screening.get(given).done === screening.get(given).total) return given;
  const { screen, job } =
    given === undefined
      ? screening.start({
          dataset,
          model,
          reference: await storedReference(workbench, terminal, flags),
          potential,
          relax,
          firstPass,
          cluster: clusterFromFlags(flags),
        })
      : { screen: given, job: screening.resume(given) };
  const setup = screening.get(screen);
  const method = setup.potential
    ? `, relaxing with ${setup.potential.name} against ${setup.reference?.name ?? ''}`
    : '';
  terminal.note([`Screening ${String(screen)}${method}.`, ...setup.notices].join('\n  '));
  if (flags.detach === true) detachWhenQueued(workbench);
  const { status, error } = await followJob(workbench, terminal, job);
  if (flags.detach === true && status === 'paused') {
    terminal.result(
      { screen, detached: true },
      `The tasks are queued. To fetch their results: latticework screen ${String(screen)}`,
    );
    return undefined;
  }
  if (status !== 'done')
    throw new UserError(
      `${error?.replace(/\.?$/, '.') ?? 'The screening was paused.'} To go on: latticework screen ${String(screen)}`,
    );
  return screen;
}

export function addScreen(program: Command): void {
  const screen = program
    .command('screen')
    .description('relax a whole dataset, and rank it by stability')
    .argument(
      '[screening]',
      'the number of an earlier one, to finish it or to filter it anew',
      numberArgument,
    )
    .option('--dataset <name>', 'the dataset')
    .addOption(potentialOption())
    .option('--relax', 'relax even with --model')
    .option('--no-relax', 'only the model’s quick estimate, of the structures as they are')
    .option('--first-pass', 'let the bundled potential drop the unstable ones first')
    .option('--no-first-pass', 'relax every crystal with the same potential (default)')
    .option(
      '--check <count>',
      'add mechanical and dynamic stability for this many of the best',
      numberArgument,
    )
    .option('--model <file|run>', 'predict with this instead of relaxing', modelArgument)
    .addOption(
      new Option('--sort <by>', 'value is the first target (default: hull)').choices(SCREENING_SORTS),
    )
    .option('--descending', 'the largest first')
    .option('--limit <count>', 'only the first', numberArgument);
  addReferenceFlags(screen, `the known phases (default when relaxing: ${USUAL_REFERENCE})`);
  addClusterFlags(screen).addOption(
    new Option(
      '--tasks <n>',
      'how many share the work (default: one for 2,000 relaxations or 10,000 predictions)',
    )
      .argParser(numberArgument)
      .helpGroup('Cluster:'),
  );
  withFilterFlags(screen).action((given: number | undefined, flags: ScreenFlags, command: Command) =>
    withWorkbench(command, async (workbench) => {
      const terminal = terminalOf(command);
      const id = await completeScreening(workbench, terminal, given, flags);
      if (id === undefined) return;
      if (flags.check !== undefined) {
        const { status, error } = await followJob(
          workbench,
          terminal,
          workbench.screening.check(id, flags.check, flags),
        );
        if (status !== 'done')
          throw new UserError(error ?? 'The checks were stopped; those that were done are kept.');
      }
      const { entries } = workbench.screening.page(id, flags, 0, Math.ceil(flags.limit ?? -1));
      for (const row of entries) printRow(terminal, id, row);
      if (entries.length === 0) terminal.note('No structure passes these filters.');
      if (flags.out !== undefined)
        await exportTo(
          workbench,
          terminal,
          { screen: id, entries: entries.map(({ entry }) => entry), dft: dftOptionsOf(flags) },
          flags.out,
          flags.format,
        );
    }),
  );

  const suggest = program
    .command('suggest')
    .description(
      'choose which structures of a screening to compute next; --out writes POSCAR files, or with --format vasp or espresso ready folders',
    )
    .argument('<screening>', 'its number', numberArgument)
    .option('--count <n>', 'how many', numberArgument, 10)
    .option('--exploration <n>', '0 goes by stability alone; more favours the uncertain', numberArgument, 1);
  withFilterFlags(suggest).action(
    (id: number, flags: ScreenFlags & { count: number; exploration: number }, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const terminal = terminalOf(command);
        const suggestions = workbench.screening.suggest(id, flags, flags.count, flags.exploration);
        if (suggestions.length === 0)
          throw new UserError(
            'There is nothing to suggest: every structure is filtered out, known already, or without a verdict.',
          );
        for (const row of suggestions) printRow(terminal, id, row, { priority: row.priority });
        if (flags.out !== undefined)
          await exportTo(
            workbench,
            terminal,
            {
              screen: id,
              entries: suggestions.map(({ entry }) => entry),
              dft: dftOptionsOf(flags),
            },
            flags.out,
            flags.format ?? 'poscar',
          );
      }),
  );
}

function replacement(
  text: string,
  earlier: SubstitutionRequest['replace'] = [],
): SubstitutionRequest['replace'] {
  const parts = text.split(/[=:]/);
  if (parts.length !== 2) throw new InvalidArgumentError('Write it as Na=Li,K.');
  return [...earlier, { from: parts[0], to: parts[1] }];
}

export function addSubstitute(program: Command): void {
  program
    .command('substitute')
    .description('make candidates by replacing elements, with the volume rescaled and duplicates removed')
    .argument('[id...]', 'the structures to start from; by default all, or all that --search finds')
    .requiredOption('--dataset <name>', 'their dataset')
    .option('--search <text>', 'see list')
    .requiredOption(
      '--replace <Na=Li,K>',
      'an element and those that may take its place; repeat for more',
      replacement,
    )
    .requiredOption('--into <name>', 'the dataset for the candidates')
    .option('--no-charge-balanced', 'keep candidates whose charges cannot balance')
    .action(
      (ids: string[], { search, ...flags }: SubstitutionRequest & { search?: string }, command: Command) =>
        withWorkbench(command, (workbench) =>
          followImport(
            workbench,
            terminalOf(command),
            workbench.screening.substitute({
              ...flags,
              filter: { search },
              ids: ids.length > 0 ? ids : undefined,
            }),
            { verb: 'Made' },
          ),
        ),
    );
}

export function addStability(program: Command): void {
  program
    .command('stability')
    .description('score how well a run finds the stable structures of its test set')
    .argument('<run>', 'its number', numberArgument)
    .option('--threshold <eV/atom>', 'this near to the hull counts as stable', numberArgument, 0.05)
    .action((run: number, { threshold }: { threshold: number }, command: Command) =>
      withWorkbench(command, ({ results }) => {
        const pairs = results.hullPairs(run);
        if (pairs === null)
          throw new UserError(
            'This needs a scored run on a formation or hull energy, in a dataset that has energy_above_hull.',
          );
        const metrics = discoveryMetrics(pairs, threshold);
        const shown = (['precision', 'recall', 'f1', 'gain'] as const).map(
          (name) => `${name} ${metrics[name] === null ? 'undefined' : formatNumber(metrics[name])}`,
        );
        terminalOf(command).result(
          { run, threshold, ...metrics },
          `${String(metrics.stable)} of ${counted(metrics.count, 'structure')} are stable: ${shown.join(', ')}`,
        );
      }),
    );
}
