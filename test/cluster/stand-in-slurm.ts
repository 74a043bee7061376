// sbatch and squeue of a site that one node cannot imitate. Its partition is hidden, it cancels the first task that it
// pre-empts, and its file system shows what a task wrote only some seconds after the task has ended.
import { spawn, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const [site, program, ...args] = process.argv.slice(2);
const jobs = readdirSync(site).filter((name) => /^\d+$/.test(name));
const flag = (name) => args.find((argument) => argument.startsWith(`--${name}=`))?.split('=')[1];

if (program === 'sbatch') {
  const job = String(jobs.length + 1);
  writeFileSync(join(site, job), job === '1' ? 'PREEMPTED' : 'RUNNING');
  if (job !== '1')
    spawn(process.execPath, [import.meta.filename, site, 'node', job, ...args], {
      detached: true,
      stdio: 'ignore',
    }).unref();
} else if (program === 'node') {
  const [shared, own] = [flag('chdir'), join(site, 'cache')];
  cpSync(shared, own, { recursive: true });
  const command = args.slice(1).filter((argument) => !argument.startsWith('--'));
  spawnSync(
    'sh',
    command.map((argument) => argument.replace(shared, own)),
    { env: { ...process.env, SLURM_ARRAY_TASK_ID: '0' } },
  );
  writeFileSync(join(site, args[0]), 'COMPLETED');
  await sleep(5000);
  cpSync(own, shared, { recursive: true, filter: (path) => !path.includes('done-') });
  cpSync(own, shared, { recursive: true, force: false });
} else if (args.includes('--all') && process.env.SQUEUE_PARTITION === undefined) {
  for (const job of jobs) {
    const state = readFileSync(join(site, job), 'utf8');
    if (state === 'RUNNING' || flag('states') === 'all')
      console.log(flag('format').replace('%K', '0').replace('%F', job).replace('%T', state));
  }
}
