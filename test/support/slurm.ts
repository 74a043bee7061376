import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith } from './files.ts';

/** slurmd must be root to start a job. */
export const canRunSlurm: boolean = existsSync('/usr/sbin/slurmctld') && process.getuid?.() === 0;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A real Slurm of one node on loopback, with its own key and state. It sets SLURM_CONF, and returns the way to end it. */
export async function startSlurm() {
  const folder = folderWith();
  const at = (name) => join(folder, name);
  writeFileSync(at('key'), randomBytes(64), { mode: 0o600 });
  process.env.SLURM_CONF = at('slurm.conf');
  writeFileSync(
    at('slurm.conf'),
    `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${userInfo().username}
AuthInfo=socket=${at('munge')}
StateSaveLocation=${folder}
SlurmdSpoolDir=${folder}
SlurmctldPidFile=${at('slurmctld.pid')}
SlurmdPidFile=${at('slurmd.pid')}
SlurmctldLogFile=${at('slurmctld.log')}
SlurmdLogFile=${at('slurmd.log')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes=node Default=YES State=UP
PartitionName=closed Nodes=node State=DOWN
`,
  );
  const start = (program, ...args) => spawn(`/usr/sbin/${program}`, args, { stdio: 'ignore' });
  const files = { 'key-file': 'key', socket: 'munge', 'pid-file': 'munge.pid', 'seed-file': 'seed' };
  const daemons = [
    start(
      'munged',
      '--foreground',
      '--force',
      ...Object.entries(files).map(([flag, name]) => `--${flag}=${at(name)}`),
    ),
  ];
  const stop = () => {
    spawnSync('scancel', ['--me'], { timeout: 5000 });
    for (const daemon of daemons) daemon.kill('SIGKILL');
  };
  const until = async (isReady) => {
    for (let tries = 0; !isReady(); await sleep(100)) {
      if (++tries < 300) continue;
      stop();
      throw new Error(
        `Slurm did not start: ${spawnSync('tail', [at('slurmctld.log'), at('slurmd.log')]).stdout}`,
      );
    }
  };
  await until(() => existsSync(at('munge')));
  daemons.push(start('slurmctld', '-D', '-i'));
  await until(() => existsSync(at('slurmctld.pid')));
  daemons.push(start('slurmd', '-D', '-N', 'node'));
  await until(() => /^idle$/m.test(spawnSync('sinfo', ['--noheader', '--format=%T']).stdout));
  return stop;
}

export function slurm(program, ...args) {
  return execFileSync(program, args, { encoding: 'utf8' }).trim();
}
