import { builtPaths } from '../system/installation.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';
import type { Preferences } from './preferences.ts';

export const SCHEME = 'latticework';
const HOME = `${SCHEME}://app/`;

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(HOME) === true;
}

/** A window without Node, in the sandbox, that shows our page and nothing else. */
export function createWindow<Window extends AppWindow, Menu>(
  { BrowserWindow, screen }: ElectronApi<Window, Menu>,
  preferences: Preferences,
): Window {
  const { bounds, isMaximized } = preferences.values;
  // The display that it was on may be gone.
  const isVisible = screen
    .getAllDisplays()
    .some(
      ({ workArea: { x, y, width, height } }) =>
        bounds !== undefined &&
        bounds.x + bounds.width > x &&
        bounds.x < x + width &&
        bounds.y >= y &&
        bounds.y < y + height,
    );
  const window = new BrowserWindow({
    title: 'Latticework',
    width: 1360,
    height: 860,
    ...(isVisible && bounds),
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
  if (isMaximized) window.maximize();
  window.on('close', () => {
    preferences.update({ bounds: window.getNormalBounds(), isMaximized: window.isMaximized() });
  });
  const { webContents } = window;
  // The app moves between screens by the address's hash, which is not a navigation.
  webContents.on('will-navigate', (event) => {
    event.preventDefault();
  });
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.session.setPermissionCheckHandler(() => false);
  webContents.session.setPermissionRequestHandler((_contents, _permission, answer) => {
    answer(false);
  });
  return window;
}

export function showApp(window: AppWindow): Promise<void> {
  return window.loadURL(HOME);
}
