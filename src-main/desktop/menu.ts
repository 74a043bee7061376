import type { MenuItemConstructorOptions, OpenDialogOptions } from 'electron';
import type { ChoiceKind } from './bridge.ts';

const ALL_FILES = { name: 'All files', extensions: ['*'] };

/** Windows and Linux cannot offer files and folders in one dialog. */
export const OPEN_DIALOGS: Record<ChoiceKind, OpenDialogOptions> = {
  files: {
    properties: ['openFile', 'multiSelections'],
    filters: [
      {
        name: 'Structures, labels and archives',
        extensions: ['cif', 'xyz', 'extxyz', 'csv', 'tsv', 'zip', 'tar', 'tgz', 'gz'],
      },
      ALL_FILES,
    ],
  },
  folder: { properties: ['openDirectory', 'multiSelections'] },
  model: { properties: ['openFile'], filters: [{ name: 'Models', extensions: ['safetensors'] }, ALL_FILES] },
};

export function menuTemplate(importFrom: (kind: ChoiceKind) => void): MenuItemConstructorOptions[] {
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
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
}
