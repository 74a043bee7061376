import { type ChildProcess, fork } from 'node:child_process';
import { workerScript } from '../system/installation.ts';

/** A worker never writes to standard output, which belongs to the command line's results. */
export function forkWorker(
  name: 'job-process' | 'device-process' | 'prediction-process' | 'assessment-process',
  args: readonly string[],
  { env = {}, quiet = false }: { env?: NodeJS.ProcessEnv; quiet?: boolean } = {},
): ChildProcess {
  const output = quiet ? 'ignore' : 2;
  return fork(workerScript(name), args, {
    // Under Electron the executable is the app itself, which this turns into plain Node.
    env: { ...process.env, ...env, ELECTRON_RUN_AS_NODE: '1' },
    // V8 would let each thread's nursery grow to some 200 MB, which gains nothing here.
    execArgv: ['--max-semi-space-size=8'],
    serialization: 'advanced',
    stdio: ['ignore', output, output, 'ipc'],
  });
}
