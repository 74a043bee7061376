import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { appPages, appRoutes } from '../api/app.ts';
import { guardedApi } from '../api/guarded-api.ts';
import { ServiceSwitch } from '../api/service/service-switch.ts';
import { describeError } from '../base/errors.ts';
import { APP_ID, defaultWorkspace } from '../system/installation.ts';
import { Workbench } from '../workbench/workbench.ts';
import { CHANNELS, type ChoiceKind } from './bridge.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';
import { watchJobs } from './job-habits.ts';
import { systemKeyStore } from './key-store.ts';
import { type MenuActions, menuTemplate, OPEN_DIALOGS } from './menu.ts';
import { Preferences } from './preferences.ts';
import { createWindow, isOwnPage, SCHEME, showApp } from './window.ts';

const MOST_RECENT_FILES = 10;

/** Chromium's own switches are among the arguments, and are passed over. */
function readArguments(argv: readonly string[], isPackaged: boolean): { workspace: string; paths: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { workspace: { type: 'string' } },
    strict: false,
  });
  return {
    workspace: typeof values.workspace === 'string' ? values.workspace : defaultWorkspace(),
    // Run from a checkout, the first is the app's own folder.
    paths: positionals.slice(isPackaged ? 0 : 1).map((path) => resolve(path)),
  };
}

/** Holds files to open until the page listens for them. */
class PathInbox {
  private readonly waiting: string[] = [];
  private deliver: ((paths: string[]) => void) | undefined;

  add(paths: readonly string[]): void {
    this.waiting.push(...paths);
    if (this.waiting.length > 0) this.deliver?.(this.waiting.splice(0));
  }

  connect(deliver: (paths: string[]) => void): void {
    this.deliver = deliver;
    this.add([]);
  }
}

async function openWindow<Window extends AppWindow, Menu>(
  electron: ElectronApi<Window, Menu>,
  inbox: PathInbox,
  { jobs }: Workbench,
): Promise<void> {
  const { app, dialog, ipcMain, Menu } = electron;
  const preferences = new Preferences(app.getPath('userData'));
  const window = createWindow(electron, preferences);
  watchJobs(electron, window, jobs);
  const choose = async (kind: ChoiceKind): Promise<string[]> =>
    (await dialog.showOpenDialog(window, OPEN_DIALOGS[kind])).filePaths;
  ipcMain.handle(CHANNELS.choose, ({ senderFrame }, kind) =>
    isOwnPage(senderFrame?.url) ? choose(z.enum(['files', 'folder', 'model']).parse(kind)) : [],
  );
  ipcMain.on(CHANNELS.listening, ({ senderFrame }) => {
    if (!isOwnPage(senderFrame?.url)) return;
    inbox.connect((paths) => {
      window.webContents.send(CHANNELS.open, paths);
    });
  });
  const actions: MenuActions = {
    importFrom: (kind) => void choose(kind).then(actions.open),
    open: inbox.add.bind(inbox),
    goTo: window.webContents.send.bind(window.webContents, CHANNELS.goTo),
  };
  const showMenu = (): void => {
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(actions, preferences.values.recentFiles)));
  };
  showMenu();
  ipcMain.on(CHANNELS.opened, ({ senderFrame }, argument) => {
    const paths = isOwnPage(senderFrame?.url)
      ? (z.array(z.string()).safeParse(argument).data ?? []).slice(0, MOST_RECENT_FILES)
      : [];
    if (process.platform !== 'linux') for (const path of paths) app.addRecentDocument(path);
    preferences.update({
      recentFiles: [...new Set([...paths, ...preferences.values.recentFiles])].slice(0, MOST_RECENT_FILES),
    });
    showMenu();
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (window.isMinimized()) window.restore();
    window.focus();
    inbox.add(z.object({ paths: z.array(z.string()) }).safeParse(data).data?.paths ?? []);
  });
  await showApp(window);
}

/** Hosts the workbench and hands it the window's requests directly, so no port is open unless the service is turned on. */
export async function startDesktop<Window extends AppWindow, Menu>(
  electron: ElectronApi<Window, Menu>,
  argv: readonly string[],
): Promise<void> {
  const { app, protocol, dialog } = electron;
  const { workspace, paths } = readArguments(argv, app.isPackaged);
  if (!app.requestSingleInstanceLock({ paths })) {
    app.quit();
    return;
  }
  // Windows shows a notification only for the id of the installer's shortcut.
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);
  // Both must happen before the app is ready.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  const inbox = new PathInbox();
  app.on('open-file', (event, path) => {
    event.preventDefault();
    inbox.add([path]);
  });
  inbox.add(paths);
  app.on('window-all-closed', () => {
    app.quit();
  });

  await app.whenReady();
  try {
    const workbench = new Workbench(
      workspace,
      await systemKeyStore(electron.safeStorage, app.getPath('userData')),
    );
    workbench.warmUp();
    const service = new ServiceSwitch();
    app.on('will-quit', (event) => {
      if (!workbench.isOpen) return;
      event.preventDefault();
      void Promise.all([workbench.close(), service.turnOff()]).finally(() => {
        app.exit(0);
      });
    });
    // Only this app's window can use the scheme, so there is no token.
    const api = guardedApi({ guarded: appRoutes(workbench, service), pages: appPages() }, () => true);
    protocol.handle(SCHEME, (request) => api.fetch(request));
    await openWindow(electron, inbox, workbench);
  } catch (error) {
    dialog.showErrorBox('Latticework cannot start', describeError(error));
    app.quit();
  }
}
