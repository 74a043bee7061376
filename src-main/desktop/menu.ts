import type { MenuItemConstructorOptions, OpenDialogOptions } from 'electron';
import { MAIN_SCREENS } from './main-screens.ts';
import { KNOWN_ENDINGS } from '../formats/file-names.ts';
import type { ChoiceKind } from './bridge.ts';

const ALL_FILES = { name: 'All files', extensions: ['*'] };

/** Windows and Linux cannot offer files and folders in one dialog. */
export const OPEN_DIALOGS: Record<ChoiceKind, OpenDialogOptions> = {
  files: {
    properties: ['openFile', 'multiSelections'],
    // VASP's files have no ending, so no filter comes first.
    filters: [
      ALL_FILES,
      {
        name: 'Structures, labels and archives',
        extensions: [...KNOWN_ENDINGS, 'xml', 'zip', 'tar', 'tgz', 'gz'],
      },
    ],
  },
  folder: { properties: ['openDirectory', 'multiSelections'] },
  model: { properties: ['openFile'], filters: [{ name: 'Models', extensions: ['safetensors'] }, ALL_FILES] },
};

export interface MenuActions {
  readonly importFrom: (kind: ChoiceKind) => void;
  readonly open: (paths: string[]) => void;
  readonly goTo: (screen: string) => void;
  readonly showLog: () => void;
  /** A clone has npx for that. */
  readonly installCommand?: () => void;
}

export function menuTemplate(
  { importFrom, open, goTo, showLog, installCommand }: MenuActions,
  recentFiles: readonly string[],
): MenuItemConstructorOptions[] {
  const isMac = process.platform === 'darwin';
  const importItem = (label: string, accelerator: string, kind: ChoiceKind): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => {
      importFrom(kind);
    },
  });
  return [
    ...(isMac ? [{ role: 'appMenu' as const }] : []),
    {
      label: 'File',
      submenu: [
        importItem('Import Files…', 'CmdOrCtrl+O', 'files'),
        importItem('Import Folder…', 'CmdOrCtrl+Shift+O', 'folder'),
        {
          label: 'Open Recent',
          enabled: recentFiles.length > 0,
          // An ampersand would mark the next letter as the item's key.
          submenu: recentFiles.map((path) => ({
            label: path.replaceAll('&', '&&'),
            click: () => {
              open([path]);
            },
          })),
        },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    {
      label: 'Go',
      submenu: MAIN_SCREENS.map(({ title, path }, place) => ({
        label: title,
        accelerator: `CmdOrCtrl+${String(place + 1)}`,
        click: () => {
          goTo(path);
        },
      })),
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        {
          label: 'Check This Computer',
          click: () => {
            goTo('/help');
          },
        },
        { label: 'Show the Log', click: showLog },
        ...(installCommand ? [{ label: 'Install the latticework Command', click: installCommand }] : []),
      ],
    },
  ];
}
