import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { formulaOf } from '../../chem/composition.ts';
import { fromPlainStructure } from '../../chem/structure.ts';
import type { StructureRecord } from '../../formats/records.ts';
import { openLocalRelaxer } from '../../jobs/potential/open-relaxer.ts';
import type { Relaxer } from '../../jobs/potential/relaxer.ts';
import { Examiner } from '../../jobs/properties/examiner.ts';
import {
  elasticFields,
  finishedReport,
  phononFields,
  reportChecks,
} from '../../jobs/properties/property-fields.ts';
import { reportPage } from '../../report/report-page.ts';
import { conclusionsOf, gigapascals } from '../../report/stability-report.ts';
import { assessmentFields, assessmentOf, type PotentialFacts } from '../../stability/assessment.ts';
import { writeFileAtomically } from '../../system/atomic-write.ts';
import { forEachStructure } from '../each-structure.ts';
import { addFormatFlags, type ExportFlags } from '../export-flags.ts';
import { terminalOf } from '../global-options.ts';
import { addKnownPhaseFlags, announcedHull, potentialCommand, withRelaxer } from '../potential-command.ts';
import { structureSaver } from '../structure-output.ts';
import type { Terminal } from '../terminal.ts';

function examinerOf(relaxer: Relaxer, potential: PotentialFacts, terminal: Terminal): Examiner {
  return new Examiner(relaxer, potential, (phase, share) => {
    terminal.progress({ phase, share, secondsLeft: null });
  });
}

function print(
  terminal: Terminal,
  record: StructureRecord,
  fields: { warnings: readonly string[] },
  text: string,
): void {
  const [{ id }, formula, warnings] = [
    record,
    formulaOf(record.structure),
    [...fields.warnings, ...record.warnings],
  ];
  terminal.result({ id, formula, ...fields, warnings }, `${id}  ${formula}  ${text}`);
  for (const warning of warnings) terminal.note(`${id}: ${warning}`);
}

export function addElastic(program: Command): void {
  potentialCommand(
    program,
    'elastic',
    'relax crystals, and give their elastic tensor and equation of state',
  ).action((files: string[], _: unknown, command: Command) =>
    withRelaxer(command, openLocalRelaxer, (relaxer, potential) => {
      const terminal = terminalOf(command);
      return forEachStructure(files, terminal, async (record) => {
        const fields = await elasticFields(examinerOf(relaxer, potential, terminal), record.structure);
        const rows = fields.tensor.map((row) => row.map((entry) => gigapascals(entry).padStart(8)).join(''));
        print(terminal, record, fields, [fields.summary, ...rows].join('\n'));
      });
    }),
  );
}

export function addPhonons(program: Command): void {
  const phonons = potentialCommand(
    program,
    'phonons',
    'relax crystals, and give their vibrations and heat capacity',
  ).option(
    '--out <path>',
    'follow the lowest imaginary mode of each, and write the structures that they lead to',
  );
  addFormatFlags(phonons).action((files: string[], flags: ExportFlags, command: Command) => {
    const [terminal, followed] = [terminalOf(command), new Array<StructureRecord>()];
    const save = structureSaver(terminal, flags, 'distorted');
    return withRelaxer(command, openLocalRelaxer, (relaxer, potential) =>
      forEachStructure(files, terminal, async (record) => {
        const { lower, ...fields } = await phononFields(
          examinerOf(relaxer, potential, terminal),
          record.structure,
          flags.out !== undefined,
        );
        const capacity = `The heat capacity at 300 K is ${fields.heatCapacity.toFixed(1)} J/K per mole of cells.`;
        print(terminal, record, fields, `${fields.summary} ${capacity}`);
        if (lower === null) return;
        terminal.note(
          `${record.id}: The mode leads to ${lower.spaceGroup?.symbol ?? 'a distorted crystal'}.`,
        );
        followed.push({
          id: `${record.id}-distorted`,
          structure: fromPlainStructure(lower.structure),
          labels: new Map(),
          warnings: [],
        });
      }).finally(() => save(followed)),
    );
  });
}

/** A function that gives each report its own file. */
function pagePaths(out: string): (id: string) => string {
  const taken = new Set<string>();
  return (id) => {
    if (/\.html?$/i.test(out) && taken.size > 0)
      throw new UserError(`${out} holds one report; name a folder for several`);
    const stem = id.replace(/[^\p{L}\d_-]+/gu, '_').slice(0, 100);
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
    taken.add(name.toLowerCase());
    return /\.html?$/i.test(out) ? out : join(out, `${name}.html`);
  };
}

export function addReport(program: Command): void {
  addKnownPhaseFlags(
    potentialCommand(program, 'report', 'judge thermodynamic, mechanical and dynamic stability together'),
  )
    .option('--out <path>', 'save the report as this .html file, or the reports in this folder')
    .action((files: string[], { out }: { out?: string }, command: Command) =>
      withRelaxer(command, openLocalRelaxer, async (relaxer, potential) => {
        const [terminal, { hull, name }] = [terminalOf(command), await announcedHull(command, potential)];
        const pathOf = out === undefined ? undefined : pagePaths(out);
        await forEachStructure(files, terminal, async (record) => {
          const [{ id, structure }, page] = [record, pathOf?.(record.id)];
          if (page !== undefined) mkdirSync(dirname(page), { recursive: true });
          const assessment = assessmentOf(await relaxer.settle(structure), hull, potential);
          const names = { id, potential: potential.name, reference: name };
          const report = await finishedReport(
            examinerOf(relaxer, potential, terminal).report(names, structure, assessment),
          );
          if (page !== undefined) writeFileAtomically(page, Buffer.from(reportPage(report)));
          const fields = { ...assessmentFields(assessment), ...reportChecks(report), page };
          const lines = conclusionsOf(report).map(
            ({ kind, title, summary }) => `\n  ${kind}: ${title}. ${summary}`,
          );
          print(terminal, record, fields, lines.join(''));
        });
      }),
    );
}
