import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CHANNELS } from '../../src-main/desktop/bridge.ts';
import { watchJobs } from '../../src-main/desktop/job-habits.ts';
import { startDesktop } from '../../src-main/desktop/start-desktop.ts';
import { builtPaths } from '../../src-main/system/installation.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { deadHost, startProxy } from '../support/proxy.ts';
import { startService } from '../support/service.ts';
import { openWorkbench, QUICK } from '../support/workbench.ts';
import { ElectronStandIn } from './electron-stand-in.ts';

const PATIENTLY = { timeout: 100_000 };

async function launch(args = [], workspace = folderWith(), electron = new ElectronStandIn(folderWith())) {
  await startDesktop(electron, ['electron', '--no-sandbox', '.', '--workspace', workspace, ...args]);
  const quit = () => (electron.app.emit('window-all-closed'), electron.exited.promise);
  onTestFinished(() => (electron.windows.length > 0 ? quit() : undefined));
  const [window] = electron.windows;
  const request = (path, init) =>
    electron.protocolHandlers.get('latticework')(new Request(new URL(path, window.url), init));
  return {
    electron,
    window,
    workspace,
    request,
    post: (path, body) => request(`/api/v1${path}`, { method: 'POST', body: JSON.stringify(body) }),
    first: (path) => async () => (await (await request(`/api/v1${path}`)).json())[0],
    quit,
    fromPage: { senderFrame: { url: `${window?.url}#/training` } },
  };
}

it('opens one sandboxed, isolated window that cannot leave the app', async () => {
  const { electron, window } = await launch();
  expect([electron.windows.length, electron.errors]).toEqual([1, []]);
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webviewTag: false,
  });
  expect(existsSync(window.options.webPreferences.preload)).toBe(true);
  expect(electron.emitPreventable(window.webContents, 'will-navigate')).toBe(true);
  expect(window.openHandler()).toEqual({ action: 'deny' });
  const answer = vi.fn();
  expect(window.permissionCheck()).toBe(false);
  window.permissionHandler(null, 'media', answer);
  expect(answer).toHaveBeenCalledWith(false);
});

it('serves the page, its script and the API through its own scheme', async () => {
  const { electron, request, workspace } = await launch();
  expect(electron.schemes).toEqual([
    {
      scheme: 'latticework',
      privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true },
    },
  ]);
  const page = await request('/');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  const script = await request(/src="([^"]+)"/.exec(await page.text())[1]);
  expect(script.headers.get('content-type')).toContain('javascript');
  expect(await (await request('/api/v1/workspace')).json()).toEqual({ folder: workspace });
});

it('holds files until the page listens, from the command line, the system and a second instance', async () => {
  const { electron, window, fromPage } = await launch(['a.cif']);
  electron.emitPreventable(electron.app, 'open-file', '/b.cif');
  expect(window.sent).toEqual([]);
  electron.ipcMain.emit(CHANNELS.listening, fromPage);
  electron.emitPreventable(electron.app, 'second-instance', [], '/', { paths: ['/c.cif'] });
  expect([window.sent, window.hasFocus]).toEqual([
    [
      [CHANNELS.open, [resolve('a.cif'), '/b.cif']],
      [CHANNELS.open, ['/c.cif']],
    ],
    true,
  ]);
});

it('shows native dialogs for the menu and for its own page only', async () => {
  const { electron, window, fromPage } = await launch();
  electron.pathsToChoose = ['/data'];
  const choose = electron.invokeHandlers.get(CHANNELS.choose);
  expect([
    await choose({ senderFrame: { url: 'https://other.example/' } }, 'files'),
    await choose(fromPage, 'folder'),
  ]).toEqual([[], ['/data']]);
  expect(electron.dialogs).toMatchObject([{ properties: ['openDirectory', 'multiSelections'] }]);
  electron.ipcMain.emit(CHANNELS.listening, fromPage);
  electron.menu.find(({ label }) => label === 'File').submenu[0].click();
  await expect.poll(() => window.sent).toEqual([[CHANNELS.open, ['/data']]]);
});

async function launchTraining() {
  const app = await launch();
  await app.post('/imports', { sample: 'alloys', dataset: 'set', limit: 50 });
  await expect.poll(app.first('/jobs'), PATIENTLY).toMatchObject({ status: 'done' });
  await app.post('/runs', { ...QUICK, epochs: 100_000 });
  await expect.poll(app.first('/runs'), PATIENTLY).toMatchObject({ hasModel: true });
  return app;
}

it('asks before it closes on a training run, and pauses the run when the user logs off', async () => {
  const { electron, window, workspace } = await launchTraining();
  electron.buttonToPress = 1;
  expect(electron.emitPreventable(window, 'close')).toBe(true);
  expect(electron.questions).toMatchObject([{ message: expect.stringContaining('still running') }]);
  expect(electron.emitPreventable(window, 'query-session-end')).toBe(true);
  await electron.exited.promise;
  expect(openWorkbench(workspace).results.runs()).toMatchObject([{ status: 'paused', message: null }]);
});

it.runIf(process.platform === 'linux')(
  'starts a crashed workbench again, but not for ever @slow',
  async () => {
    const { electron, first } = await launchTraining();
    const log = () => readFileSync(join(electron.userData, 'latticework.log'), 'utf8');
    const crash = async (times) => {
      process.kill(
        Number(execFileSync('pgrep', ['-P', String(process.pid), '-f', 'app-process'])),
        'SIGKILL',
      );
      await expect.poll(() => log().match(/stopped unexpectedly \(SIGKILL/g)?.length).toBe(times);
    };
    for (const times of [1, 2, 3]) {
      await crash(times);
      await expect.poll(first('/runs'), PATIENTLY).toMatchObject({ status: 'paused', message: null });
    }
    await crash(4);
    await electron.exited.promise;
    expect(electron.errors).toEqual([expect.stringContaining('keeps stopping')]);
  },
);

it('takes files from a start that comes before the window, and addresses for paths', async () => {
  const electron = new ElectronStandIn(folderWith());
  const path = resolve('/my data/rock salt.cif');
  const launched = launch([pathToFileURL(path).href], folderWith(), electron);
  electron.emitPreventable(electron.app, 'second-instance', [], '/', { paths: ['/early.cif'] });
  const { window, fromPage } = await launched;
  electron.ipcMain.emit(CHANNELS.listening, fromPage);
  expect(window.sent).toEqual([[CHANNELS.open, [path, '/early.cif']]]);
});

it('downloads by the system’s proxy script, which may name another proxy for each host', async () => {
  const { address } = await startService(({ url }) =>
    url.host === 'data.example.test'
      ? { status: 302, headers: { Location: 'https://store.example.test/salt.cif' } }
      : { body: rockSaltCif() },
  );
  const [plain, secure, dead] = [await startProxy(address), await startProxy(address), await deadHost()];
  vi.stubEnv('SSL_CERT_FILE', secure.authority);
  onTestFinished(() => vi.unstubAllEnvs());
  const { electron, post, first } = await launch();
  electron.proxyScript = (url) =>
    url.includes('store.') ? `PROXY ${dead};PROXY ${secure.host}` : `PROXY ${plain.host}`;
  await post('/imports', { paths: ['http://data.example.test/salt.cif'], dataset: 'set' });
  await expect.poll(first('/datasets'), PATIENTLY).toMatchObject({ entries: 1 });
  expect([plain.asked, secure.asked]).toEqual([
    ['GET http://data.example.test/salt.cif'],
    ['CONNECT store.example.test:443'],
  ]);
});

it('has a Help menu that shows the log, and a doctor that knows of the sandbox', async () => {
  const { electron, window, post } = await launch();
  for (const item of electron.menu.find(({ role }) => role === 'help').submenu) item.click();
  expect([window.sent, electron.shownFiles.map(existsSync)]).toEqual([[[CHANNELS.goTo, '/help']], [true]]);
  let text = '';
  for await (const chunk of (await post('/doctor', {})).body)
    if ((text += Buffer.from(chunk)).includes('sandbox')) break;
  expect(text).toContain('without Chromium’s sandbox');
});

it('leaves at once if another instance runs, and says why if the workspace cannot be opened', async () => {
  const second = await launch(
    [],
    folderWith(),
    Object.assign(new ElectronStandIn(folderWith()), { isFirstInstance: false }),
  );
  const blocked = await launch([], join(folderWith({ file: '' }), 'file'));
  expect(await Promise.all([second, blocked].map(({ electron }) => electron.exited.promise))).toEqual([0, 0]);
  expect([second.window, blocked.electron.errors]).toEqual([
    undefined,
    [expect.stringMatching(/^Cannot open the workspace.*\n\nThe log is .*latticework\.log$/)],
  ]);
  expect(readFileSync(join(blocked.electron.userData, 'latticework.log'), 'utf8')).toContain(
    'Cannot open the workspace',
  );
});

it('has a preload script that needs only Electron and exposes only its bridge', () => {
  const [exposeInMainWorld, on, listener] = [vi.fn(), vi.fn(), vi.fn()];
  const modules = { electron: { contextBridge: { exposeInMainWorld }, ipcRenderer: { on, send: vi.fn() } } };
  runInNewContext(readFileSync(builtPaths.preload, 'utf8'), {
    require: (name) => modules[name] ?? expect.unreachable(name),
  });
  const [name, bridge] = exposeInMainWorld.mock.calls[0];
  expect([name, Object.keys(bridge)]).toEqual([
    'latticework',
    ['pathOf', 'choosePaths', 'onOpenPaths', 'onGoTo', 'noteOpened'],
  ]);
  bridge.onOpenPaths(listener);
  on.mock.calls[0][1]({ sender: 'ipcRenderer' }, ['/a.cif']);
  expect(listener.mock.calls).toEqual([[['/a.cif']]]);
});

it('remembers its window, its recent files and, encrypted, the key', async () => {
  const [settings, key] = [folderWith(), 'k'.repeat(32)];
  const first = await launch([], folderWith(), new ElectronStandIn(settings));
  first.electron.ipcMain.emit(CHANNELS.opened, first.fromPage, ['/data/a.cif']);
  await first.request('/api/v1/sources/key', { method: 'POST', body: JSON.stringify({ key }) });
  first.electron.emitPreventable(first.window, 'close');
  expect(readdirSync(settings).filter((name) => readFileSync(join(settings, name)).includes(key))).toEqual(
    [],
  );

  const { electron, window, request } = await launch([], folderWith(), new ElectronStandIn(settings));
  expect(window.options).toMatchObject(first.window.bounds);
  expect(JSON.stringify(electron.menu)).toContain('a.cif');
  expect(electron.keyStoreUses).toBe(0);
  expect(await (await request('/api/v1/sources')).json()).toMatchObject({ key: 'stored' });
});

it.runIf(process.platform === 'linux')(
  'leaves the key store alone until there is a key, and stores none without a keyring',
  async () => {
    const { electron, request, post } = await launch();
    const sources = async () => (await request('/api/v1/sources')).json();
    expect([(await sources()).key, electron.keyStoreUses]).toEqual(['none', 0]);
    electron.hasKeyring = false;
    await post('/sources/key', { key: 'k'.repeat(32) });
    expect([(await sources()).key, readdirSync(electron.userData)]).toEqual([
      'until exit',
      ['latticework.log'],
    ]);
  },
);

it('gives notice of a long job that ends behind the user’s back, and of no other', async () => {
  const { electron, window } = await launch();
  const jobsChanged = watchJobs(electron, window, vi.fn());
  for (const [title, seconds, hasFocus] of [
    ['short', 2, false],
    ['watched', 90, true],
    ['long', 90, false],
  ]) {
    window.hasFocus = hasFocus;
    jobsChanged([], { title, status: 'done', error: null, seconds });
  }
  // The icon also asks for attention, because macOS may drop the notification.
  expect([electron.notices, window.isFlashing]).toMatchObject([[{ title: 'long' }], true]);
});
