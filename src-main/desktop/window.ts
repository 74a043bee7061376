import type { BrowserWindowConstructorOptions } from 'electron';
import { builtPaths } from '../system/installation.ts';
import type { AppWindow } from './electron-api.ts';

export const SCHEME = 'latticework';
const HOME = `${SCHEME}://app/`;

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(HOME) === true;
}

/** A window without Node, in the sandbox, that shows our page and nothing else. */
export function createWindow<Window extends AppWindow>(
  BrowserWindow: new (options: BrowserWindowConstructorOptions) => Window,
): Window {
  const window = new BrowserWindow({
    title: 'Latticework',
    width: 1360,
    height: 860,
    minWidth: 960,
    minHeight: 600,
    webPreferences: {
      preload: builtPaths.preload,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  // The app moves between screens by the address's hash, which is not a navigation.
  webContents.on('will-navigate', (event) => {
    event.preventDefault();
  });
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  return window;
}

export function showApp(window: AppWindow): Promise<void> {
  return window.loadURL(HOME);
}
