import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { checkText } from '../../doctor/check.ts';
import { terminalOf, workspaceOf } from '../global-options.ts';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check this installation and computer, and print a report without keys or private paths')
    .action(async (_: object, command: Command) => {
      const { examine } = await import('../../doctor/doctor.ts');
      const failed: string[] = [];
      for await (const check of examine(workspaceOf(command))) {
        terminalOf(command).result(check, checkText(check));
        if (!check.ok) failed.push(check.name);
      }
      if (failed.length > 0) throw new UserError(`These checks failed: ${failed.join(', ')}.`);
    });
}
