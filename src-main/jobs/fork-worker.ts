import { type ChildProcess, fork } from 'node:child_process';
import { workerScript } from '../system/installation.ts';
import { outlivingParent } from '../system/processes.ts';

/** A worker never writes to standard output, which belongs to the command line's results. */
export function forkWorker(
  name: `${'job' | 'device' | 'prediction' | 'assessment' | 'doctor'}-process`,
  args: readonly string[],
  { env = {}, quiet = false }: { env?: NodeJS.ProcessEnv; quiet?: boolean } = {},
): ChildProcess {
  const output = quiet ? 'ignore' : 2;
  return fork(workerScript(name), args, {
    ...outlivingParent(),
    env: { ...process.env, ...env },
    // V8 would let each thread's nursery grow to some 200 MB, which gains nothing here.
    execArgv: ['--max-semi-space-size=8'],
    serialization: 'advanced',
    stdio: ['ignore', output, output, 'ipc'],
  });
}
