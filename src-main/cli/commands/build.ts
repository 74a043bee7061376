import { type Command, InvalidArgumentError } from 'commander';
import { counted } from '../../base/text.ts';
import { slab } from '../../chem/building.ts';
import { formulaOf } from '../../chem/composition.ts';
import { structureWarnings } from '../../chem/structure-checks.ts';
import { siteCount, type Structure } from '../../chem/structure.ts';
import { vectorAt } from '../../chem/vector.ts';
import { buildCrystal } from '../../symmetry/build-crystal.ts';
import { onlyStructure } from '../each-structure.ts';
import { addFormatFlags, type ExportFlags } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { numberArgument } from '../session.ts';
import { structureSaver } from '../structure-output.ts';

function numbersArgument(text: string): number[] {
  return text
    .trim()
    .split(/[\s,]+/)
    .map(numberArgument);
}

async function saveBuilt(command: Command, structure: Structure, id = formulaOf(structure)): Promise<void> {
  const [terminal, formula, warnings] = [
    terminalOf(command),
    formulaOf(structure),
    structureWarnings(structure),
  ];
  await structureSaver(
    terminal,
    command.opts<ExportFlags>(),
    id,
  )([{ id, structure, labels: new Map(), warnings }]);
  for (const warning of warnings) terminal.note(warning);
  terminal.result(
    { id, formula, sites: siteCount(structure), warnings },
    `${id}  ${counted(siteCount(structure), 'site')}`,
  );
}

export function addBuild(program: Command): void {
  const build = program
    .command('build')
    .description('make a crystal from its space group, lattice constants and sites')
    .argument(
      '<site...>',
      'an element with its Wyckoff position ("O 4f 0.305") or coordinates ("Mg 1/3 2/3 1/4")',
    )
    .requiredOption('--space-group <name|number>', 'such as P42/mnm, 136 or Fd-3m:2')
    .requiredOption(
      '--cell <a,c,…>',
      'the lattice constants that the group leaves free, in Å and degrees',
      numbersArgument,
    )
    .requiredOption('--out <path>', 'the file to write');
  addFormatFlags(build).action(
    (sites: string[], { spaceGroup, cell }: { spaceGroup: string; cell: number[] }) =>
      saveBuilt(build, buildCrystal({ spaceGroup, cell, sites })),
  );

  const cut = program
    .command('slab')
    .description('cut a slab from a crystal')
    .argument('<file>', 'the crystal')
    .requiredOption('--miller <h,k,l>', 'the surface, in the file’s own cell', (text) => {
      if (numbersArgument(text).length !== 3) throw new InvalidArgumentError('It must be three numbers.');
      return numbersArgument(text);
    })
    .option('--thickness <Å>', 'at least this', numberArgument, 10)
    .option('--vacuum <Å>', 'between it and its image', numberArgument, 15)
    .option('--shift <share>', 'where to cut, as a share of one layer', numberArgument, 0)
    .requiredOption('--out <path>', 'the file to write');
  addFormatFlags(cut).action(
    async (file: string, flags: { miller: number[]; thickness: number; vacuum: number; shift: number }) => {
      const { id, structure } = await onlyStructure(file, terminalOf(cut));
      await saveBuilt(
        cut,
        slab(structure, { ...flags, miller: vectorAt(flags.miller, 0) }),
        `${id}-${flags.miller.join('')}`,
      );
    },
  );
}
