// The files that the installers hold, on this system.
import { execFileSync } from 'node:child_process';
import { existsSync, globSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkNativeFiles } from '../../scripts/packaging/assemble.ts';
import { HOST, nativeFiles } from '../../scripts/packaging/targets.ts';
import { carriedNode } from '../../src-main/system/installation.ts';
import { cli, linesOf, startJsonLines } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { deviceStatuses } from '../support/gpu-devices.ts';
import { installApp, lacks } from '../support/installed-app.ts';
import { expectMainJob } from '../support/main-job.ts';
import { startProxy } from '../support/proxy.ts';
import { startService } from '../support/service.ts';
import { canRunSlurm, slurm, startSlurm } from '../support/slurm.ts';
import { ENERGY, workbenchWithAlloys } from '../support/workbench.ts';

const TRAIN = [
  'train',
  '--dataset',
  'set',
  '--target',
  ENERGY,
  '--width',
  '16',
  '--layers',
  '1',
  '--epochs',
  '1',
];

describe.skipIf(lacks())(`the installed app (${lacks() || 'read-only, not as root'})`, () => {
  let app;
  beforeAll(() => void (app = installApp()));
  afterAll(() => app?.remove());
  const start = ([program, ...first], ...args) => startJsonLines(program, [...first, '--json', ...args]);
  const own = (...args) => linesOf(start(app.command, ...args));
  const launcher = () => join(app.folder, 'bin', 'latticework');

  /** For the length of one test. */
  function moveAway(path) {
    renameSync(path, `${path} moved`);
    onTestFinished(() => renameSync(`${path} moved`, path));
  }

  it('carries the Node that the tests run on', () => {
    expect(readFileSync(carriedNode(app.folder)).equals(readFileSync(process.execPath))).toBe(true);
  });

  it('imports, trains, assesses and serves', () => expectMainJob(app.command, app.home));

  it('passes the doctor, and trains on WebGPU @slow', async ({ skip }) => {
    const checks = await own('doctor');
    expect(checks[0].detail).toContain('installed app');
    expect(checks.find(({ name }) => name === 'cuda').detail).not.toContain('does not load');
    const { usable, detail } = deviceStatuses.find(({ device }) => device === 'webgpu');
    skip(!usable, detail);
    await own('import', '--sample', 'alloys', '--limit', '10', '--dataset', 'set');
    const [[onGpu], [onCpu]] = [
      await own(...TRAIN, '--device', 'webgpu'),
      await own(...TRAIN, '--device', 'cpu', '--workers', '1'),
    ];
    expect(onGpu.loss).toBeCloseTo(onCpu.loss, 3);
    expect(JSON.stringify(await own('settings', '1'))).toContain('webgpu');
  });

  it('fetches through a proxy with a private certificate', async () => {
    const { host, authority } = await startProxy(
      (await startService(() => ({ body: rockSaltCif() }))).address,
    );
    const trusted = join(app.home, 'authority.pem');
    execFileSync('install', ['-m', '644', authority, trusted]);
    const command = [...app.asUser, `HTTPS_PROXY=http://${host}`, `SSL_CERT_FILE=${trusted}`, launcher()];
    expect(
      await linesOf(start(command, 'import', 'https://data.example.test/salt.cif', '--dataset', 'far')),
    ).toMatchObject([{ imported: 1 }]);
  });

  it.runIf(canRunSlurm)(
    'sends a Slurm task that finishes after the app has gone, as an AppImage does @slow',
    async () => {
      onTestFinished(await startSlurm());
      const [workbench, shared] = [await workbenchWithAlloys(20), folderWith()];
      const flags = [
        '--slurm',
        '--cpus',
        '1',
        '--partition',
        'closed',
        '--cluster-folder',
        shared,
        '--detach',
      ];
      const [{ run }] = await linesOf(
        start([launcher()], '--workspace', workbench.folder, ...TRAIN, ...flags),
      );
      moveAway(app.folder);
      slurm('scontrol', 'update', 'PartitionName=closed', 'State=UP');
      await vi.waitUntil(() => globSync('*/task-0/done-end.json', { cwd: shared }).length > 0, {
        timeout: 120_000,
        interval: 200,
      });
      await cli(workbench.folder, 'resume', run);
      expect(workbench.results.run(run)).toMatchObject({
        status: 'finished',
        setup: { device: expect.stringMatching(/^Slurm/) },
      });
    },
  );

  it.runIf(process.getuid?.() === 0)(
    'names a native file that is lost, when it is packed and at the user’s desk @slow',
    async () => {
      moveAway(join(app.folder, nativeFiles(HOST)[1]));
      expect(() => checkNativeFiles(HOST, app.folder)).toThrow(/lmdb.* is missing/);
      expect(() => checkNativeFiles('darwin-arm64', app.folder)).toThrow(/runtime\/node is for linux/);
      expect((await start(app.command, 'list', '--dataset', 'set').ended).errors).toMatch(
        /^This installation is damaged.*doctor" says more\.\n$/,
      );
      const { lines } = await start(app.command, 'doctor').ended;
      expect(lines.find(({ name }) => name === 'lmdb').ok).toBe(false);
    },
  );

  it('starts its workbench from the desktop’s main process, and installs a command that outlives an AppImage', async () => {
    const script = join(import.meta.dirname, 'desktop-with-stand-in.ts');
    const home = folderWith();
    const environment = [`HOME=${home}`, 'XDG_DATA_HOME=', 'APPIMAGE=/Latticework.AppImage'];
    const [seen] = await linesOf(
      startJsonLines('env', [...environment, process.execPath, script, app.folder, folderWith()]),
    );
    const command = join(home, '.local', 'bin', 'latticework');
    expect(seen).toMatchObject({
      status: 200,
      errors: [],
      node: carriedNode(app.folder),
      told: expect.stringContaining(command),
    });
    expect([existsSync(command), statSync(command).mode & 0o111]).toEqual([true, 0o111]);
    expect(readFileSync(command, 'utf8')).not.toContain(app.folder);
    expect(execFileSync(command, ['--version'], { encoding: 'utf8' })).toMatch(/^\d+\.\d+\.\d+/);
  });
});
