import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { downloadElectron, electronBinary, runElectron } from '../../scripts/electron.ts';
import { startJsonLines } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { startProxy } from '../support/proxy.ts';
import { startService } from '../support/service.ts';
import { QUICK, workbenchWithAlloys } from '../support/workbench.ts';

it.for([
  ['with --browser', ['--browser'], /^$/],
  ['without a display', [], /because there is no display/],
])('npm start serves the app %s, and ends on Ctrl-C', async ([, flags, notice], { skip }) => {
  skip(process.platform !== 'linux', 'only Linux can be without a display');
  const start = [
    process.execPath,
    join(ROOT, 'scripts', 'start.ts'),
    ...flags,
    '--workspace',
    folderWith(),
    '--json',
  ];
  const running = startJsonLines('env', ['DISPLAY=', 'WAYLAND_DISPLAY=', ...start]);
  const { url } = await running.lineWhere(() => true);
  expect([new URL(url).hostname, (await fetch(url)).status]).toEqual(['127.0.0.1', 200]);
  process.kill(-running.child.pid, 'SIGINT');
  expect(await running.ended).toMatchObject({ code: 0, errors: expect.stringMatching(notice) });
});

it.runIf(process.platform === 'linux')(
  'a wish to stop reaches a run through both launchers, where a signal would kill',
  async () => {
    // As on Windows.
    const killsAtOnce = `const { prototype } = require('node:child_process').ChildProcess, { kill } = prototype;
prototype.kill = function () { return kill.call(this, 'SIGKILL'); };`;
    const preload = join(folderWith({ 'windows.cjs': killsAtOnce }), 'windows.cjs');
    const { folder, results } = await workbenchWithAlloys(20);
    const start = [
      join(ROOT, 'scripts', 'run.js'),
      'scripts/start.ts',
      '--browser',
      '--workspace',
      folder,
      '--json',
    ];
    const running = startJsonLines('env', [`NODE_OPTIONS=--require=${preload}`, process.execPath, ...start]);
    const { address, token } = await running.lineWhere(() => true);
    const body = JSON.stringify({ ...QUICK, epochs: 100_000 });
    await fetch(`${address}/api/v1/runs`, {
      method: 'POST',
      body,
      headers: { Authorization: `Bearer ${token}` },
    });
    await expect.poll(() => results.runs()[0].hasModel, { timeout: 100_000 }).toBe(true);
    running.child.kill('SIGINT');
    expect([(await running.ended).code, results.runs()]).toMatchObject([
      0,
      [{ status: 'paused', message: null }],
    ]);
  },
);

it('Electron is downloaded through npm’s proxy, and a failure keeps its cause', async ({ skip }) => {
  skip(electronBinary() !== undefined, 'Electron is installed');
  const { host, authority, asked } = await startProxy((await startService(() => ({ status: 404 }))).address);
  const failure = await downloadElectron({
    ...process.env,
    ELECTRON_MIRROR: 'https://mirror.example.test/',
    electron_config_cache: folderWith(),
    npm_config_https_proxy: `http://${host}`,
    SSL_CERT_FILE: authority,
  });
  expect([asked[0], failure]).toEqual(['CONNECT mirror.example.test:443', expect.stringContaining('404')]);
});

it.runIf(process.platform === 'linux')('gives the remedy where Electron is denied its sandbox', async () => {
  const binary = join(folderWith(), 'electron');
  const message = 'The SUID sandbox helper binary was found, but is not configured correctly.';
  writeFileSync(binary, `#!/bin/sh\necho '${message}' >&2\nexit 133\n`, { mode: 0o755 });
  expect(await runElectron(binary, [])).toMatch(/sudo chown root '.*chrome-sandbox' && sudo chmod 4755/);
});
