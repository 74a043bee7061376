import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { largestForce } from '../../chem/calculation.ts';
import { formulaOf } from '../../chem/composition.ts';
import { volume } from '../../chem/structure.ts';
import { DEVICE_NAMES, type DeviceName } from '../../compute/devices.ts';
import type { StructureRecord } from '../../formats/records.ts';
import { openRelaxer, type OpenRelaxer } from '../../jobs/potential/open-relaxer.ts';
import { usualReference } from '../../jobs/potential/known-phases.ts';
import type { PotentialChoice } from '../../jobs/potential/potential-choice.ts';
import { relaxRequestSchema } from '../../jobs/potential/relaxer.ts';
import { parseOrExplain } from '../../learn/settings/settings.ts';
import { evaluationFields } from '../../simulate/potential.ts';
import { DEFAULT_FMAX, DEFAULT_MAX_STEPS } from '../../simulate/relax.ts';
import { assessmentFields, assessmentOf } from '../../stability/assessment.ts';
import { whatDownloadsAdd } from '../../stability/bundled-limits.ts';
import { LEVEL_OF_THEORY } from '../../stability/verdict.ts';
import { exportOf } from '../../workbench/export-files.ts';
import { forEachStructureAtOnce } from '../each-structure.ts';
import { addFormatFlags, dftOptionsOf, type ExportFlags, formatOf, saveAndReport } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { verdictText } from '../prediction-output.ts';
import {
  addReferenceFlags,
  hullOf,
  potentialOf,
  potentialOption,
  type ReferenceFlags,
  USUAL_REFERENCE,
} from '../reference-flags.ts';
import { numberArgument } from '../session.ts';

interface PotentialFlags {
  readonly potential?: string;
  readonly device: DeviceName;
}

function potentialCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file...>', 'structure files, folders or archives')
    .addOption(potentialOption())
    .addOption(new Option('--device <name>', 'where to compute').choices(DEVICE_NAMES).default('cpu'));
}

async function withRelaxer(
  command: Command,
  work: (relaxer: OpenRelaxer, choice: PotentialChoice) => Promise<void>,
): Promise<void> {
  const { potential, device } = command.opts<PotentialFlags>();
  const choice = await potentialOf(command, potential);
  terminalOf(command).note(`Potential: ${choice.name}.`);
  const relaxer = await openRelaxer(choice.path, device);
  try {
    await work(relaxer, choice);
  } finally {
    await relaxer.close();
  }
}

export function addCompute(program: Command): void {
  potentialCommand(program, 'compute', 'give the energy, forces and stress of structures as they are').action(
    (files: string[], _: PotentialFlags, command: Command) =>
      withRelaxer(command, (relaxer) => {
        const terminal = terminalOf(command);
        return forEachStructureAtOnce(files, terminal, relaxer.size, async ({ id, structure, warnings }) => {
          const [evaluation, formula] = [await relaxer.compute(structure), formulaOf(structure)];
          return () => {
            for (const warning of warnings) terminal.note(`${id}: ${warning}`);
            terminal.result(
              { id, formula, ...evaluationFields(evaluation), warnings },
              `${id}  ${formula}  ${evaluation.energy.toFixed(4)} eV  largest force ${largestForce(evaluation.forces).toFixed(3)} eV/Å`,
            );
          };
        });
      }),
  );
}

export function addRelax(program: Command): void {
  const relax = potentialCommand(program, 'relax', 'move atoms and cell to the nearest minimum of the energy')
    .option('--fixed-cell', 'move the atoms alone')
    .option('--fmax <eV/Å>', 'stop once no force is larger', numberArgument, DEFAULT_FMAX)
    .option('--max-steps <count>', 'give up after this many', numberArgument, DEFAULT_MAX_STEPS)
    .option('--shake', 'displace the atoms at random first, so that the symmetry can break')
    .option('--seed <number>', 'of those displacements', numberArgument)
    .option('--out <path>', 'write those that converged to this file, folder or .zip');
  addFormatFlags(relax).action((files: string[], flags: ExportFlags, command: Command) => {
    const [terminal, request] = [terminalOf(command), parseOrExplain(relaxRequestSchema, flags)];
    const target =
      flags.out === undefined
        ? undefined
        : { out: flags.out, format: formatOf(flags.out, flags.format, 'cif') };
    const dft = dftOptionsOf(flags);
    const records: StructureRecord[] = [];
    return withRelaxer(command, async (relaxer) => {
      try {
        await forEachStructureAtOnce(
          files,
          terminal,
          relaxer.size,
          async ({ id, structure: given, warnings }) => {
            const relaxed = await relaxer.relax(given, request);
            const { outcome, steps, structure, spaceGroup } = relaxed;
            const formula = formulaOf(structure);
            const line = { id, formula, converged: outcome === 'converged', outcome, steps, warnings };
            return () => {
              for (const warning of warnings) terminal.note(`${id}: ${warning}`);
              if (relaxed.outcome !== 'converged') {
                const nothing = {
                  energy: null,
                  energies: null,
                  forces: null,
                  stress: null,
                  volume: null,
                  spaceGroup: null,
                };
                terminal.result(
                  { ...line, ...nothing, reason: relaxed.reason },
                  `${id}  ${formula}  ${outcome}`,
                );
                throw new UserError(relaxed.reason);
              }
              const [{ energy }, size] = [relaxed.evaluation, volume(structure)];
              if (target)
                records.push({ id, structure, labels: new Map([['energy', energy]]), warnings: [] });
              terminal.result(
                {
                  ...line,
                  ...evaluationFields(relaxed.evaluation),
                  volume: size,
                  spaceGroup: spaceGroup?.number ?? null,
                  spaceGroupSymbol: spaceGroup?.symbol ?? null,
                },
                [
                  id,
                  formula,
                  `${energy.toFixed(4)} eV after ${counted(steps, 'step')}`,
                  size && `${formatNumber(size)} Å³`,
                  spaceGroup?.symbol,
                ]
                  .filter(Boolean)
                  .join('  '),
              );
            };
          },
        );
      } finally {
        if (target && records.length > 0)
          await saveAndReport(
            terminal,
            exportOf(target.format, 'relaxed', [{ name: 'energy', unit: 'eV' }], records, dft),
            target.out,
          );
      }
    });
  });
}

export function addAssess(program: Command): void {
  addReferenceFlags(
    potentialCommand(program, 'assess', 'relax crystals, and say how stable they are'),
    `the known phases (default: ${USUAL_REFERENCE})`,
  ).action(
    (files: string[], { reference = usualReference(), addPhases = [] }: ReferenceFlags, command: Command) =>
      withRelaxer(command, async (relaxer, potential) => {
        const [terminal, names] = [terminalOf(command), [reference, ...addPhases]];
        const hull = await hullOf(command, names);
        terminal.note(
          [
            `Reference: ${names.join(' and ')}, with ${counted(hull.size, 'phase')}.`,
            LEVEL_OF_THEORY,
            ...whatDownloadsAdd(potential.published, reference),
          ].join('\n'),
        );
        await forEachStructureAtOnce(files, terminal, relaxer.size, async ({ id, structure, warnings }) => {
          const fields = assessmentFields(
            assessmentOf(await relaxer.settle(structure), hull, potential),
            warnings,
          );
          const formula = formulaOf(structure);
          return () => {
            terminal.result({ id, formula, ...fields }, `${id}  ${formula}  ${verdictText(fields)}`);
            for (const warning of fields.warnings)
              if (warning !== fields.summary) terminal.note(`${id}: ${warning}`);
          };
        });
      }),
  );
}
