import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { readPhases } from '../../formats/read-phases.ts';
import type { EnergyChoices } from '../../formats/table/phase-energies.ts';
import { isFile } from '../../jobs/potential/known-phases.ts';
import { ENERGY_UNITS } from '../../stability/energy-units.ts';
import { hullWarnings, mixedSourcesWarning } from '../../stability/hull-trust.ts';
import { elementsOf, Hull, type Phase } from '../../stability/hull.ts';
import { terminalOf } from '../global-options.ts';
import { withWorkbench } from '../session.ts';
import type { Terminal } from '../terminal.ts';

interface HullFlags {
  readonly dataset?: string;
  readonly reference?: string;
  readonly energy?: string;
  readonly energyUnit?: string;
}

const MOST_WARNINGS = 5;

/** Checking a system costs as much as placing its phases, so in a large table only the first are checked in full. */
const MOST_SYSTEMS_CHECKED = 200;

function warn(terminal: Terminal, hull: Hull, rows: readonly Phase[]): void {
  const systems = new Map(
    rows.map(({ composition }) => [elementsOf(composition).join(), elementsOf(composition)]),
  );
  const largest = [...systems.values()].sort((a, b) => b.length - a.length).slice(0, MOST_SYSTEMS_CHECKED);
  const outermost = largest.filter(
    (own, index) => !largest.slice(0, index).some((other) => own.every((number) => other.includes(number))),
  );
  const warnings = new Set(
    [
      mixedSourcesWarning(hull.phases) ?? [],
      ...outermost.map((elements) => hullWarnings(hull, elements)),
    ].flat(),
  );
  for (const warning of [...warnings].slice(0, MOST_WARNINGS)) terminal.note(warning);
  if (warnings.size > MOST_WARNINGS) terminal.note('Other systems have warnings too.');
}

function print(terminal: Terminal, hull: Hull, phase: Phase): void {
  const { energyAboveHull, margin, products } = hull.place(phase);
  const decomposition = products.map(({ phase: { formula, id }, fraction }) => ({ formula, fraction, id }));
  const stable = energyAboveHull === 0;
  const verdict = stable
    ? `stable${margin === null ? '' : ` by ${formatNumber(margin)} eV/atom`}`
    : `${formatNumber(energyAboveHull)} eV/atom above ${decomposition.map(({ formula, fraction }) => `${fraction.toFixed(3)} ${formula}`).join(' + ')}`;
  const { id, formula, energy } = phase;
  terminal.result(
    { id, formula, formationEnergy: energy, energyAboveHull, stable, margin, decomposition },
    [id, formula, verdict].filter(Boolean).join('  '),
  );
}

export function addHull(program: Command): void {
  program
    .command('hull')
    .description('place phases on their convex hull, or candidates against a reference')
    .argument('[table]', 'formulas and formation energies: CSV, TSV, xlsx, JSON or MessagePack')
    .option('--dataset <name>', 'take the phases from a dataset instead')
    .option(
      '--reference <table|dataset|download>',
      'known phases to measure against; the rows then do not compete with each other',
    )
    .option('--energy <column>', 'the table’s column of formation energies, if its heading does not tell')
    .option('--energy-unit <unit>', `their unit, if the heading does not tell: ${ENERGY_UNITS.join(', ')}`)
    .action(
      async (
        table: string | undefined,
        { dataset, reference, energy, energyUnit }: HullFlags,
        command: Command,
      ) => {
        const terminal = terminalOf(command);
        if ((table === undefined) === (dataset === undefined))
          throw new UserError('Give a table, or a dataset with --dataset.');
        if (table === undefined && energyUnit !== undefined)
          throw new UserError('--energy-unit is for a table; a dataset’s label has its own unit.');
        const ofWorkspace = (name: string): Promise<Hull> =>
          withWorkbench(command, ({ hulls }) => hulls.hull(name));
        const faults: string[] = [];
        const ofFile = async (path: string, choices?: EnergyChoices): Promise<Hull> => {
          const { phases, errors, warnings } = await readPhases(path, undefined, choices);
          for (const warning of warnings) terminal.note(`${path}: ${warning}`);
          faults.push(...errors.map(({ message }) => `${path}: ${message}`));
          return new Hull(phases);
        };
        const rows = await (table === undefined
          ? ofWorkspace(dataset ?? '')
          : ofFile(table, { column: energy, unit: energyUnit, madeWith: 'flags' }));
        const hull =
          reference === undefined
            ? rows
            : await (isFile(reference) ? ofFile(reference) : ofWorkspace(reference));
        for (const phase of rows.phases) print(terminal, hull, phase);
        warn(terminal, hull, rows.phases);
        for (const fault of faults.slice(1)) terminal.note(fault);
        if (faults.length > 0)
          throw new UserError(
            `${counted(faults.length, 'row was', 'rows were')} left out of the hull, the first at ${faults[0]}.`,
          );
      },
    );
}
