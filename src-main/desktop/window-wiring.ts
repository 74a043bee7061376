// What the page and the menu can ask of Electron.
import { z } from 'zod';
import { describeError } from '../base/errors.ts';
import { installCommand } from '../system/command-link.ts';
import type { Log } from '../system/log.ts';
import { CHANNELS, type ChoiceKind } from './bridge.ts';
import type { AppWindow, ElectronApi } from './electron-api.ts';
import { type MenuActions, menuTemplate, OPEN_DIALOGS } from './menu.ts';
import type { PathInbox } from './open-requests.ts';
import type { Preferences } from './preferences.ts';
import { isOwnPage } from './window.ts';

const MOST_RECENT_FILES = 10;

export function wireWindow<Window extends AppWindow, Menu>(
  { app, dialog, ipcMain, Menu, shell }: ElectronApi<Window, Menu>,
  window: Window,
  { inbox, preferences, log }: { inbox: PathInbox; preferences: Preferences; log: Log },
): void {
  const offerCommand = async (): Promise<void> => {
    try {
      const detail = `It is ${await installCommand()}. If a new terminal does not find it, add that folder to your PATH.`;
      dialog.showMessageBoxSync(window, { message: 'The latticework command is installed.', detail });
    } catch (error) {
      dialog.showErrorBox('The command cannot be installed', describeError(error));
    }
  };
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
    showLog: () => {
      shell.showItemInFolder(log.path);
    },
    installCommand: app.isPackaged ? () => void offerCommand() : undefined,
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
}
