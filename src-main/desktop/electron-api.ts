import type {
  BrowserWindowConstructorOptions,
  CustomScheme,
  MenuItemConstructorOptions,
  MessageBoxSyncOptions,
  OpenDialogOptions,
  OpenDialogReturnValue,
  Rectangle,
} from 'electron';

export interface Preventable {
  preventDefault(): void;
}

export interface FromFrame {
  readonly senderFrame: { readonly url: string } | null;
}

export interface SafeStorage {
  encryptStringAsync(text: string): Promise<Buffer>;
  decryptStringAsync(encrypted: Buffer): Promise<{ result: string }>;
}

export interface AppWindow {
  readonly webContents: {
    on(event: 'will-navigate', listener: (event: Preventable & { readonly url: string }) => void): unknown;
    setWindowOpenHandler(handler: () => { action: 'deny' }): void;
    send(channel: string, argument: string[] | string): void;
    readonly session: {
      setPermissionCheckHandler(handler: () => boolean): void;
      setPermissionRequestHandler(
        handler: (contents: unknown, permission: string, answer: (granted: boolean) => void) => void,
      ): void;
    };
  };
  loadURL(url: string): Promise<void>;
  on(event: 'close', listener: (event: Preventable) => void): unknown;
  /** Windows only. */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Electron has an overload for each event, and none fits a union.
  on(event: 'query-session-end', listener: (event: Preventable) => void): unknown;
  on(event: 'focus', listener: () => void): unknown;
  flashFrame(isOn: boolean): void;
  getNormalBounds(): Rectangle;
  isMaximized(): boolean;
  maximize(): void;
  isFocused(): boolean;
  isMinimized(): boolean;
  restore(): void;
  focus(): void;
}

/**
 * The part of Electron that the app uses. The type checker holds both the real module (in main.ts) and the tests'
 * stand-in to it, so the wiring that the tests exercise is wiring that Electron's own types accept.
 */
export interface ElectronApi<Window extends AppWindow, Menu> {
  readonly app: {
    readonly isPackaged: boolean;
    requestSingleInstanceLock(data: Record<string, unknown>): boolean;
    whenReady(): Promise<void>;
    getPath(name: 'userData' | 'logs'): string;
    resolveProxy(url: string): Promise<string>;
    readonly commandLine: { hasSwitch(name: string): boolean };
    /** Windows and macOS only. */
    addRecentDocument(path: string): void;
    /** Windows only. */
    setAppUserModelId(id: string): void;
    quit(): void;
    exit(code: number): void;
    on(event: 'window-all-closed', listener: () => void): unknown;
    on(event: 'will-quit', listener: (event: Preventable) => void): unknown;
    on(event: 'open-file', listener: (event: Preventable, path: string) => void): unknown;
    on(
      event: 'second-instance',
      listener: (event: Preventable, argv: string[], folder: string, data: unknown) => void,
    ): unknown;
  };
  readonly safeStorage: SafeStorage;
  readonly protocol: {
    registerSchemesAsPrivileged(schemes: CustomScheme[]): void;
    handle(scheme: string, handler: (request: Request) => Response | Promise<Response>): void;
  };
  readonly dialog: {
    showOpenDialog(window: Window, options: OpenDialogOptions): Promise<OpenDialogReturnValue>;
    showMessageBoxSync(window: Window, options: MessageBoxSyncOptions): number;
    showErrorBox(title: string, content: string): void;
  };
  readonly ipcMain: {
    handle(channel: string, listener: (event: FromFrame, argument: unknown) => unknown): void;
    on(channel: string, listener: (event: FromFrame, argument: unknown) => void): unknown;
  };
  readonly Menu: {
    buildFromTemplate(template: MenuItemConstructorOptions[]): Menu;
    setApplicationMenu(menu: Menu): void;
  };
  readonly shell: { showItemInFolder(path: string): void };
  readonly screen: { getAllDisplays(): { readonly workArea: Rectangle }[] };
  readonly Notification: {
    isSupported(): boolean;
    new (options: { title: string; body: string }): { show(): void };
  };
  readonly BrowserWindow: new (options: BrowserWindowConstructorOptions) => Window;
}
