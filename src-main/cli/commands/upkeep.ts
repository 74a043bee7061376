import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { counted } from '../../base/text.ts';
import { restoreBackup } from '../../store/backup.ts';
import { repairIndexes, requireWorkspace } from '../../workbench/upkeep.ts';
import { terminalOf, workspaceOf } from '../global-options.ts';
import { withWorkbench } from '../session.ts';

export function addUpkeep(program: Command): void {
  program
    .command('backup')
    .description('write the whole workspace to one file; safe while jobs run')
    .argument('<file>', 'such as backup.tar.gz')
    .option('--overwrite', 'replace the file if it exists')
    .action((file: string, { overwrite }: { overwrite?: boolean }, command: Command) => {
      requireWorkspace(workspaceOf(command));
      return withWorkbench(command, async ({ upkeep }) => {
        const summary = await upkeep.backUp(file, overwrite);
        const { structures, runs, lost } = summary;
        const terminal = terminalOf(command);
        if (lost > 0)
          terminal.note(`Left out ${counted(lost, 'damaged structure')}; see "latticework check".`);
        terminal.result(
          { file, ...summary },
          `Wrote ${counted(structures, 'structure')} and ${counted(runs, 'run')} to ${file}.`,
        );
      });
    });

  program
    .command('restore')
    .description('make a workspace from a backup, in the new or empty folder of --workspace')
    .argument('<file>', 'the backup')
    .action(async (file: string, _: object, command: Command) => {
      const workspace = workspaceOf(command);
      await restoreBackup(file, workspace);
      terminalOf(command).result({ workspace }, `Restored the workspace ${workspace}.`);
    });

  program
    .command('check')
    .description('read all of the workspace, and say what is damaged')
    .option('--repair', 'mend what can be mended')
    .action(({ repair = false }: { repair?: boolean }, command: Command) => {
      requireWorkspace(workspaceOf(command));
      const early = repair ? repairIndexes(workspaceOf(command)) : [];
      return withWorkbench(command, ({ upkeep }) => {
        const terminal = terminalOf(command);
        const findings = [...early, ...upkeep.check(repair)];
        for (const finding of findings)
          terminal.result(finding, `${finding.problem}\n  ${finding.state}: ${finding.remedy}`);
        const left = findings.filter(({ state }) => state !== 'repaired');
        if (left.length === 0) {
          terminal.result({ whole: true, repaired: findings.length }, 'The workspace is whole.');
          return;
        }
        const hint = left.some(({ state }) => state === 'repairable')
          ? '; run "latticework check --repair"'
          : '';
        throw new UserError(`The workspace has ${counted(left.length, 'fault')}${hint}.`);
      });
    });
}
