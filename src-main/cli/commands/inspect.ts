import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { countNeighbors } from '../../chem/neighbors.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import { structureFacts } from '../../workbench/structure-facts.ts';
import { forEachStructure } from '../each-structure.ts';
import { terminalOf } from '../global-options.ts';
import { numberArgument } from '../session.ts';
import { type ComputedValues, largestForce } from '../../chem/calculation.ts';
import { type Vec3, vectorAt } from '../../chem/vector.ts';
import { computedValuesOf } from '../../formats/calculation-labels.ts';
import { readOptionsOf, type TypedReadOptions } from '../../formats/read-options.ts';
import { addReadOptions } from '../read-flags.ts';

const MOST_SITES_FOR_SYMMETRY = 10_000;

/** Undefined, and so left out of the line, where the file has none. */
function calculationOf(
  { energy, freeEnergy, forces, stress, magneticMoments, converged }: ComputedValues,
  sites: number,
): object | undefined {
  if ((energy ?? forces ?? stress ?? freeEnergy) === undefined) return undefined;
  const rows = (values: Float64Array): Vec3[] =>
    Array.from({ length: sites }, (_, site) => vectorAt(values, site));
  return {
    energy: energy ?? null,
    freeEnergy,
    forces: forces ? rows(forces) : null,
    stress: stress ?? null,
    magneticMoments:
      magneticMoments && (magneticMoments.length === sites ? [...magneticMoments] : rows(magneticMoments)),
    converged,
  };
}

export function addInspect(program: Command): void {
  addReadOptions(program.command('inspect'))
    .description('describe the structures in files, without importing them')
    .argument('<file...>', 'structure files, folders or archives')
    .option('--cutoff <angstrom>', 'count the pairs of atoms within this distance', numberArgument, 5)
    .action(
      async (
        files: string[],
        { cutoff, ...typed }: { cutoff: number } & TypedReadOptions,
        command: Command,
      ) => {
        if (!(cutoff >= 0.01 && cutoff <= 30))
          throw new UserError(`--cutoff must be from 0.01 to 30 Å, but is ${String(cutoff)}.`);
        const terminal = terminalOf(command);
        await forEachStructure(
          files,
          terminal,
          (record) => {
            const { id, structure: given, labels, units, warnings } = record;
            const structure = withGeometry(given);
            const facts = structureFacts(structure, MOST_SITES_FOR_SYMMETRY);
            const neighbors = countNeighbors(structure, cutoff);
            const computed = computedValuesOf(record);
            const summary = [
              counted(facts.sites, 'site'),
              facts.volume !== null && `${formatNumber(facts.volume)} Å³`,
              facts.spaceGroupSymbol !== null && `${facts.spaceGroupSymbol} (${String(facts.spaceGroup)})`,
              !facts.ordered && 'disordered',
              facts.minDistance !== null && `shortest distance ${formatNumber(facts.minDistance)} Å`,
              `${counted(neighbors, 'pair')} within ${String(cutoff)} Å`,
            ].filter(Boolean);
            const details = [
              ...[...labels].map(([name, value]) =>
                `${name} = ${String(value)} ${units?.get(name) ?? ''}`.trim(),
              ),
              ...(computed.forces
                ? [`largest force = ${formatNumber(largestForce(computed.forces))} eV/Å`]
                : []),
              ...warnings.map((warning) => `Warning: ${warning}`),
            ];
            terminal.result(
              {
                id,
                ...facts,
                neighbors,
                labels: Object.fromEntries(labels),
                units: Object.fromEntries([...(units ?? [])].filter(([name]) => labels.has(name))),
                calculation: calculationOf(computed, facts.sites),
                warnings,
              },
              [`${id}  ${facts.formula}  ${summary.join(', ')}`, ...details].join('\n  '),
            );
          },
          readOptionsOf(typed),
        );
      },
    );
}
