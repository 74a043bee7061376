import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { largestForce } from '../../chem/calculation.ts';
import { formulaOf } from '../../chem/composition.ts';
import { volume } from '../../chem/structure.ts';
import { LABEL_UNITS } from '../../formats/calculation-labels.ts';
import type { StructureRecord } from '../../formats/records.ts';
import { openRelaxer } from '../../jobs/potential/open-relaxer.ts';
import { relaxRequestSchema } from '../../jobs/potential/relaxer.ts';
import { parseOrExplain } from '../../learn/settings/settings.ts';
import { evaluationFields } from '../../simulate/potential.ts';
import { DEFAULT_FMAX, DEFAULT_MAX_STEPS } from '../../simulate/relax.ts';
import { assessmentFields, assessmentOf } from '../../stability/assessment.ts';
import { forEachStructureAtOnce } from '../each-structure.ts';
import { addFormatFlags, type ExportFlags } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import {
  addKnownPhaseFlags,
  announcedHull,
  potentialCommand,
  type PotentialFlags,
  withRelaxer,
} from '../potential-command.ts';
import { verdictText } from '../prediction-output.ts';
import { numberArgument } from '../session.ts';
import { structureSaver } from '../structure-output.ts';

export function addCompute(program: Command): void {
  potentialCommand(program, 'compute', 'give the energy, forces and stress of structures as they are').action(
    (files: string[], _: PotentialFlags, command: Command) =>
      withRelaxer(command, openRelaxer, (relaxer) => {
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
    const save = structureSaver(terminal, flags, 'relaxed');
    const records: StructureRecord[] = [];
    return withRelaxer(command, openRelaxer, async (relaxer) => {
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
              if (flags.out !== undefined)
                records.push({
                  id,
                  structure,
                  labels: new Map([['energy', energy]]),
                  units: LABEL_UNITS,
                  warnings: [],
                });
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
        await save(records);
      }
    });
  });
}

export function addAssess(program: Command): void {
  addKnownPhaseFlags(
    potentialCommand(program, 'assess', 'relax crystals, and say how stable they are'),
  ).action((files: string[], _: PotentialFlags, command: Command) =>
    withRelaxer(command, openRelaxer, async (relaxer, potential) => {
      const [terminal, { hull }] = [terminalOf(command), await announcedHull(command, potential)];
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
