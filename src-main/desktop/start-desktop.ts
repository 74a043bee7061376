// Electron's main process keeps the window, the menus, the dialogs and the key store. All work is in app-process.ts.
import { z } from 'zod';
import { describeError } from '../base/errors.ts';
import { APP_ID, productVersion } from '../system/installation.ts';
import { Log } from '../system/log.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';
import { forward } from './forward.ts';
import { watchJobs } from './job-habits.ts';
import { StoredKey } from './key-store.ts';
import { PathInbox, readArguments } from './open-requests.ts';
import { Preferences } from './preferences.ts';
import { Supervisor } from './supervisor.ts';
import { wireWindow } from './window-wiring.ts';
import { createWindow, SCHEME, showApp } from './window.ts';

/** The window opens at once, and shows the app as soon as the workbench answers. */
function openApp<Window extends AppWindow, Menu>(
  electron: ElectronApi<Window, Menu>,
  { workspace, inbox, log }: { workspace: string; inbox: PathInbox; log: Log },
  fail: (error: unknown) => void,
): { window: Window; shown: Promise<void> } {
  const { app, protocol, safeStorage } = electron;
  const [preferences, key] = [
    new Preferences(app.getPath('userData')),
    new StoredKey(safeStorage, app.getPath('userData')),
  ];
  // An AppImage turns the sandbox off where the system forbids it user namespaces.
  const about = `Electron ${process.versions.electron}, ${app.commandLine.hasSwitch('no-sandbox') ? 'without' : 'in'} Chromium’s sandbox`;
  log.write(`Latticework ${productVersion()} starts on ${process.platform} ${process.arch}: ${about}.`);
  const window = createWindow(electron, preferences);
  const quit = (): void => {
    void supervisor.stop().finally(() => {
      app.exit(0);
    });
  };
  const jobsChanged = watchJobs(electron, window, quit);
  const supervisor = new Supervisor({
    start: () => ({ workspace, hasStoredKey: key.exists(), window: about }),
    desktop: {
      readKey: () => key.read(),
      writeKey: (text) => key.write(text),
      systemProxy: (address) => app.resolveProxy(address),
      jobsChanged,
    },
    log,
    onLost: fail,
  });
  app.on('will-quit', (event) => {
    event.preventDefault();
    quit();
  });
  protocol.handle(SCHEME, async (request) => forward(request, await supervisor.ready));
  wireWindow(electron, window, { inbox, preferences, log });
  return { window, shown: supervisor.ready.then(() => showApp(window)) };
}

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
  // All this must happen before the app is ready. Electron keeps no event for a later listener.
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
  ]);
  const [inbox, log] = [new PathInbox(), new Log(app.getPath('logs'))];
  let [window, isQuitting]: [Window | undefined, boolean] = [undefined, false];
  inbox.add(paths);
  app.on('open-file', (event, path) => {
    event.preventDefault();
    inbox.add([path]);
  });
  app.on('second-instance', (_event, _argv, _folder, data) => {
    if (isQuitting) return;
    if (window?.isMinimized() === true) window.restore();
    window?.focus();
    inbox.add(z.object({ paths: z.array(z.string()) }).safeParse(data).data?.paths ?? []);
  });
  app.on('window-all-closed', () => {
    isQuitting = true;
    app.quit();
  });
  const fail = (error: unknown): void => {
    // Closing the window while it loads is no failure.
    if (isQuitting) return;
    log.write(error instanceof Error ? (error.stack ?? error.message) : String(error));
    dialog.showErrorBox('Latticework cannot run', `${describeError(error)}\n\nThe log is ${log.path}`);
    app.quit();
  };

  await app.whenReady();
  try {
    const opened = openApp(electron, { workspace, inbox, log }, fail);
    window = opened.window;
    await opened.shown;
  } catch (error) {
    fail(error);
  }
}
