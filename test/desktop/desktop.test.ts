import { EventEmitter } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CHANNELS } from '../../src-main/desktop/bridge.ts';
import { watchJobs } from '../../src-main/desktop/job-habits.ts';
import { startDesktop } from '../../src-main/desktop/start-desktop.ts';
import { builtPaths } from '../../src-main/system/installation.ts';
import { folderWith } from '../support/files.ts';
import { openWorkbench, QUICK } from '../support/workbench.ts';
import { ElectronStandIn } from './electron-stand-in.ts';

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

it('asks before it closes on a training run, and pauses the run when it quits', async () => {
  const { electron, window, request, quit, workspace } = await launch();
  const post = (path, body) => request(`/api/v1${path}`, { method: 'POST', body: JSON.stringify(body) });
  const first = (path) => async () => (await (await request(`/api/v1${path}`)).json())[0];
  await post('/imports', { sample: 'alloys', dataset: 'set', limit: 50 });
  await expect.poll(first('/jobs'), { timeout: 100_000 }).toMatchObject({ status: 'done' });
  await post('/runs', { ...QUICK, epochs: 100_000 });
  await expect.poll(first('/runs'), { timeout: 100_000 }).toMatchObject({ hasModel: true });
  electron.buttonToPress = 1;
  expect(electron.emitPreventable(window, 'close')).toBe(true);
  expect(electron.questions).toMatchObject([{ message: expect.stringContaining('still running') }]);
  await quit();
  expect(openWorkbench(workspace).results.runs()).toMatchObject([{ status: 'paused', message: null }]);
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
    [expect.stringContaining('Cannot open the workspace')],
  ]);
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
  expect(await (await request('/api/v1/sources')).json()).toMatchObject({ key: 'stored' });
});

it('gives notice of a long job that ends behind the user’s back, and of no other', async () => {
  const { electron, window } = await launch();
  const events = new EventEmitter();
  watchJobs(electron, window, { events });
  for (const [title, seconds, hasFocus] of [
    ['short', 2, false],
    ['watched', 90, true],
    ['long', 90, false],
  ]) {
    window.hasFocus = hasFocus;
    events.emit('ended', { title, status: 'done', error: null }, seconds);
  }
  expect(electron.notices).toMatchObject([{ title: 'long' }]);
});
