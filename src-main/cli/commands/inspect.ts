import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, formatNumber } from '../../base/text.ts';
import { countNeighbors } from '../../chem/neighbors.ts';
import { withGeometry } from '../../molecules/conformer.ts';
import { structureFacts } from '../../workbench/structure-facts.ts';
import { forEachStructure } from '../each-structure.ts';
import { numberArgument, terminalOf } from '../session.ts';

const MOST_SITES_FOR_SYMMETRY = 10_000;

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .description('describe the structures in files, without importing them')
    .argument('<file...>', 'structure files, folders or archives')
    .option('--cutoff <angstrom>', 'count the pairs of atoms within this distance', numberArgument, 5)
    .action(async (files: string[], { cutoff }: { cutoff: number }, command: Command) => {
      if (!(cutoff >= 0.01 && cutoff <= 30))
        throw new UserError(`--cutoff must be from 0.01 to 30 Å, but is ${String(cutoff)}.`);
      const terminal = terminalOf(command);
      await forEachStructure(files, terminal, ({ id, structure: given, labels, units, warnings }) => {
        const structure = withGeometry(given);
        const facts = structureFacts(structure, MOST_SITES_FOR_SYMMETRY);
        const neighbors = countNeighbors(structure, cutoff);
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
          ...warnings.map((warning) => `Warning: ${warning}`),
        ];
        terminal.result(
          {
            id,
            ...facts,
            neighbors,
            labels: Object.fromEntries(labels),
            units: Object.fromEntries([...(units ?? [])].filter(([name]) => labels.has(name))),
            warnings,
          },
          [`${id}  ${facts.formula}  ${summary.join(', ')}`, ...details].join('\n  '),
        );
      });
    });
}
