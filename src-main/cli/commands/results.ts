import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { formatMeasure, type Measure, withDecimals } from '../../stability/measure.ts';
import { type DftResult, OWN_PHASES, type ResultChoice } from '../../workbench/dft/dft-results.ts';
import { terminalOf } from '../global-options.ts';
import { addReferenceFlags, type ReferenceFlags, storedReference } from '../reference-flags.ts';
import { numberArgument, withWorkbench } from '../session.ts';

interface ResultFlags extends Pick<ResultChoice, 'dataset' | 'screen'>, ReferenceFlags {
  readonly addToHull?: boolean;
}

function resultText(result: DftResult): string {
  const { id, formula, candidate, predicted, computed, comparable, differences, error, warnings } = result;
  const figure = (value: number | null | undefined): string =>
    typeof value === 'number' ? withDecimals(value, 3) : '–';
  const measure = (of: Measure | null | undefined): string => (of ? formatMeasure(of) : '–');
  const { code, functional } = computed.method;
  const rows = [
    [
      'eV/atom',
      `predicted${predicted ? ` (${predicted.by})` : ''}`,
      `computed (${[code, functional].filter(Boolean).join(', ')})`,
    ],
    [
      'raw energy',
      figure(predicted?.energyPerAtom),
      figure(computed.energyPerAtom) + (comparable ? '' : ', not comparable'),
    ],
    ['formation', measure(predicted?.formationEnergy), figure(computed.formationEnergy)],
    ['from the hull', measure(predicted?.hullDistance), figure(computed.hullDistance)],
  ];
  const width = Math.max(...rows.map(([, cell]) => cell.length));
  return [
    `${id}  ${formula}  ${candidate ? `from the candidate ${candidate.id}` : 'without a candidate'}`,
    ...rows.map(([name, left, right]) => `${name.padEnd(14)} ${left.padEnd(width)}  ${right}`),
    ...(error === null
      ? []
      : [`The prediction is ${figure(Math.abs(error))} eV/atom too ${error > 0 ? 'high' : 'low'}.`]),
    ...(comparable
      ? []
      : [`It cannot be compared with the Materials Project’s energies. ${differences.join(' ')}`]),
    ...warnings,
    ...(result.added ? [`It is among "${OWN_PHASES}".`] : []),
  ].join('\n  ');
}

export function addResults(program: Command): void {
  const results = program
    .command('results')
    .description('set imported DFT runs beside the predictions for their candidates')
    .argument('[id...]', 'only these runs, or the runs of these candidates')
    .option('--dataset <name>', 'only the runs in this dataset, and those of its candidates')
    .option('--screen <number>', 'only the runs of this screening’s candidates', numberArgument)
    .option('--add-to-hull', `add those on the Materials Project’s scale to the dataset "${OWN_PHASES}"`);
  addReferenceFlags(results, 'the known phases (default: the screening’s, else materials-project)').action(
    (ids: string[], flags: ResultFlags, command: Command) =>
      withWorkbench(command, async (workbench) => {
        const [terminal, { dft }] = [terminalOf(command), workbench];
        const reference = await storedReference(workbench, terminal, flags);
        const found = await Array.fromAsync(
          dft.list({
            dataset: flags.dataset,
            screen: flags.screen,
            ids: ids.length > 0 ? ids : undefined,
            reference,
          }),
        );
        if (found.length === 0)
          throw new UserError(
            'No result of a calculation was found; import the folders of the finished runs first.',
          );
        const joining = flags.addToHull === true ? found.filter(({ comparable }) => comparable) : [];
        if (joining.length > 0) dft.addToHull(joining.map(({ entry }) => entry));
        for (const one of found) {
          const result = { ...one, added: one.added || joining.includes(one) };
          terminal.result(result, resultText(result));
        }
        if (joining.length > 0)
          terminal.note(
            `${counted(joining.length, 'result')} joined the hull. To use it: --add-phases "${OWN_PHASES}"`,
          );
        if (flags.addToHull === true && joining.length < found.length)
          throw new UserError(
            `${counted(found.length - joining.length, 'result')} cannot join the hull, which takes only finished runs with the Materials Project’s settings.`,
          );
      }),
  );
}
