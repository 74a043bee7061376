/** All that the window can ask of Electron, as `window.latticework`. In a browser there is none. */
export interface DesktopBridge {
  /** The place on disk of a dropped file or folder. */
  pathOf(file: File): string;
  /** Empty if the user cancels. */
  choosePaths(kind: ChoiceKind): Promise<string[]>;
  /** Files that the menu, the command line or the system asks the app to open. */
  onOpenPaths(listener: (paths: string[]) => void): void;
  /** A screen that the menu asks for. */
  onGoTo(listener: (path: string) => void): void;
  /** For the menu's recent files. */
  noteOpened(paths: readonly string[]): void;
}

export type ChoiceKind = 'files' | 'folder' | 'model';

export const CHANNELS = {
  choose: 'choose-paths',
  listening: 'listening-for-paths',
  open: 'open-paths',
  opened: 'opened-paths',
  goTo: 'go-to',
} as const;
