import { type Command, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted, withUnit } from '../../base/text.ts';
import { MP_PROPERTIES } from '../../sources/materials-project.ts';
import { PROVIDERS } from '../../sources/optimade-providers.ts';
import { type Compound, LOOKUP_KINDS, type LookupKind } from '../../sources/pubchem.ts';
import { itemsOf, type Query } from '../../sources/query.ts';
import { forEachStructure } from '../each-structure.ts';
import { terminalOf } from '../global-options.ts';
import { followImport } from '../import-output.ts';
import { numberArgument, withWorkbench } from '../session.ts';

interface FetchFlags extends Query {
  readonly source: string;
  readonly url?: string;
  readonly properties?: string;
  readonly dataset?: string;
  readonly limit?: number;
  readonly count?: boolean;
  readonly resume?: boolean;
}

export function addFetch(program: Command): void {
  program
    .command('fetch')
    .description('download from the Materials Project (with the key in MP_API_KEY) or an OPTIMADE provider')
    .addOption(
      new Option('--source <name>', 'optimade is any provider, by --url')
        .choices(['mp', ...PROVIDERS.keys(), 'optimade'])
        .default('mp'),
    )
    .option('--url <address>', 'of an OPTIMADE provider or its mirror')
    .option('--dataset <name>', 'the dataset, which is created if need be')
    .option('--ids <a,b…>', 'such as mp-149 or mp-aaaaaaft')
    .option('--formula <a,b…>', 'such as Fe2O3, ABO3 or Li*O2')
    .option('--system <a,b…>', 'exactly these elements, such as Li-Fe-O or Li-*-*')
    .option('--elements <a,b…>', 'all of these')
    .option('--exclude-elements <a,b…>', 'none of these')
    .option('--min-elements <n>', 'at least this many elements', numberArgument)
    .option('--max-elements <n>', 'at most this many', numberArgument)
    .option('--min-hull <eV/atom>', 'energy above the hull', numberArgument)
    .option('--max-hull <eV/atom>', 'energy above the hull', numberArgument)
    .option('--min-formation <eV/atom>', 'formation energy', numberArgument)
    .option('--max-formation <eV/atom>', 'formation energy', numberArgument)
    .option('--min-gap <eV>', 'band gap', numberArgument)
    .option('--max-gap <eV>', 'band gap', numberArgument)
    .option(
      '--hull-of <system>',
      'instead of a search: this system with its sub-systems, as a hull reference',
    )
    .option('--properties <a,b…>', `of ${[...MP_PROPERTIES.keys()].join(', ')}; by default the first three`)
    .option('--limit <count>', 'only the first structures', numberArgument)
    .option('--count', 'only say how many there are')
    .option('--resume', 'go on with the latest download that was stopped')
    .action(
      ({ source, url, properties, dataset, limit, count, resume, ...query }: FetchFlags, command: Command) =>
        withWorkbench(command, async (workbench) => {
          const [{ fetching }, terminal] = [workbench, terminalOf(command)];
          const search = { source, url, query, properties: itemsOf(properties) };
          if (count === true) {
            const found = await fetching.count(search);
            terminal.result(
              found,
              found.count === null
                ? 'The provider does not say how many there are.'
                : `${found.isExact ? '' : 'At most '}${counted(found.count, 'structure')}.`,
            );
            return;
          }
          if (resume !== true && (dataset ?? query.hullOf) === undefined)
            throw new UserError('Name the dataset to fetch into with --dataset.');
          const job =
            resume === true
              ? fetching.resume()
              : fetching.start({ ...search, dataset: dataset ?? query.hullOf, limit });
          await followImport(workbench, terminal, job, {
            verb: 'Fetched',
            advice: 'To go on: latticework fetch --resume',
          });
        }),
    );
}

export function addPubchem(program: Command): void {
  program
    .command('pubchem')
    .description('look a compound up in PubChem')
    .argument('<text>', 'a name, or what --by says')
    .addOption(
      new Option('--by <kind>', 'structure takes a file')
        .choices([...LOOKUP_KINDS, 'structure'])
        .default('name'),
    )
    .option('--dataset <name>', 'add the first match’s 3D geometry to this dataset')
    .action(
      (text: string, { by, dataset }: { by: LookupKind | 'structure'; dataset?: string }, command: Command) =>
        withWorkbench(command, async ({ fetching }) => {
          const terminal = terminalOf(command);
          const compounds: Compound[] = by === 'structure' ? [] : await fetching.lookUp(by, text);
          if (by === 'structure')
            await forEachStructure(
              [text],
              terminal,
              async ({ structure }) => void compounds.push(...(await fetching.lookUpStructure(structure))),
            );
          if (compounds.length === 0) throw new UserError('PubChem does not know this compound.');
          for (const { descriptors, ...names } of compounds) {
            const lines = [
              Object.values(names).filter(Boolean).join('  '),
              ...descriptors.map(({ name, value, unit }) => `${name} = ${withUnit(value, unit)}`),
            ];
            terminal.result(
              {
                ...names,
                descriptors: Object.fromEntries(descriptors.map(({ name, ...rest }) => [name, rest])),
              },
              lines.join('\n  '),
            );
          }
          if (dataset !== undefined) await fetching.addCompound(compounds[0].cid, dataset);
        }),
    );
}
