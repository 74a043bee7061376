import { Command } from 'commander';
import { describeError, errorCode, UserError } from '../base/errors.ts';
import { productVersion } from '../system/installation.ts';
import { addDoctor } from './commands/doctor.ts';
import { Terminal } from './terminal.ts';

const program = new Command('latticework')
  .description(
    'Say how stable a crystal is, and train graph neural networks on crystals, molecules, signals and networks.',
  )
  .version(productVersion())
  .option('--workspace <dir>', 'the folder that holds datasets and runs (default: ~/Latticework)')
  .option('--json', 'write JSON Lines to standard output, and nothing else')
  .configureHelp({ showGlobalOptions: true });

// The other commands load native modules. If one of those is broken, the doctor must still be there to say so.
try {
  (await import('./all-commands.ts')).addCommands(program);
} catch (error) {
  const cause = describeError(error).split('\n')[0];
  program
    .argument('[words...]')
    .allowUnknownOption()
    .action(() => {
      throw new UserError(`This installation is damaged (${cause}); "latticework doctor" says more.`);
    });
}
addDoctor(program);

// A reader such as `head` may leave early.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  new Terminal(false).note(describeError(error));
  process.exitCode = 1;
}
// An open WebGPU device would keep the process alive.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));
