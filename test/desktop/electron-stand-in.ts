import { EventEmitter } from 'node:events';
import type {
  BrowserWindowConstructorOptions,
  CustomScheme,
  MenuItemConstructorOptions,
  MessageBoxSyncOptions,
  Rectangle,
  OpenDialogOptions,
} from 'electron';
import type { AppWindow, ElectronApi, FromFrame } from '../../src-main/desktop/electron-api.ts';

type PermissionHandler = Parameters<AppWindow['webContents']['session']['setPermissionRequestHandler']>[0];

export class StandInWindow extends EventEmitter implements AppWindow {
  readonly options: BrowserWindowConstructorOptions;
  readonly sent: [string, string[] | string][] = [];
  url: string | undefined;
  hasFocus = false;
  fillsScreen = false;
  isFlashing = false;
  bounds = { x: 40, y: 30, width: 1000, height: 700 };
  openHandler: (() => { action: string }) | undefined;
  permissionHandler: PermissionHandler | undefined;
  permissionCheck: (() => boolean) | undefined;

  readonly webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler: () => { action: string }) => void (this.openHandler = handler),
    send: (channel: string, argument: string[] | string) => void this.sent.push([channel, argument]),
    session: {
      setPermissionCheckHandler: (handler: () => boolean) => void (this.permissionCheck = handler),
      setPermissionRequestHandler: (handler: PermissionHandler) => void (this.permissionHandler = handler),
    },
  });

  constructor(options: BrowserWindowConstructorOptions) {
    super();
    this.options = options;
  }

  flashFrame(isOn: boolean): void {
    this.isFlashing = isOn;
  }

  getNormalBounds(): Rectangle {
    return this.bounds;
  }

  isMaximized(): boolean {
    return this.fillsScreen;
  }

  maximize(): void {
    this.fillsScreen = true;
  }

  isFocused(): boolean {
    return this.hasFocus;
  }

  loadURL(url: string): Promise<void> {
    this.url = url;
    return Promise.resolve();
  }

  isMinimized(): boolean {
    return false;
  }

  restore(): void {
    throw new Error('The window is not minimised.');
  }

  focus(): void {
    this.hasFocus = true;
  }
}

function notificationInto(shown: object[]): ElectronApi<StandInWindow, unknown>['Notification'] {
  return class {
    readonly show: () => void;

    constructor(options: object) {
      this.show = () => void shown.push(options);
    }

    static isSupported(): boolean {
      return true;
    }
  };
}

/** Records what the app asks of Electron, and enforces Electron's rules on what may be called before it is ready. */
export class ElectronStandIn implements ElectronApi<StandInWindow, MenuItemConstructorOptions[]> {
  readonly windows: StandInWindow[] = [];
  readonly schemes: CustomScheme[] = [];
  readonly protocolHandlers = new Map<string, (request: Request) => Response | Promise<Response>>();
  readonly invokeHandlers = new Map<string, (event: FromFrame, argument: unknown) => unknown>();
  readonly dialogs: OpenDialogOptions[] = [];
  readonly errors: string[] = [];
  readonly exited = Promise.withResolvers<number>();
  menu: MenuItemConstructorOptions[] = [];
  pathsToChoose: string[] = [];
  isFirstInstance = true;
  readonly questions: MessageBoxSyncOptions[] = [];
  readonly notices: { title: string; body: string }[] = [];
  readonly recentDocuments: string[] = [];
  readonly userData: string;
  buttonToPress = 0;
  hasKeyring = true;
  /** Each may have shown the user a prompt. */
  keyStoreUses = 0;
  proxyScript = (_url: string): string => 'DIRECT';
  readonly shownFiles: string[] = [];
  displays = [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }];
  private isReady = false;

  readonly safeStorage = {
    // On Linux, Chromium's first bytes say whether the key is the keyring's or its own built-in one.
    encryptStringAsync: (text: string): Promise<Buffer> => {
      this.keyStoreUses++;
      const scrambled = Buffer.from(text).map((byte) => ~byte);
      return Promise.resolve(Buffer.concat([Buffer.from(this.hasKeyring ? 'v11' : 'v10'), scrambled]));
    },
    decryptStringAsync: (bytes: Buffer): Promise<{ result: string }> => {
      this.keyStoreUses++;
      return Promise.resolve({ result: Buffer.from(bytes.subarray(3).map((byte) => ~byte)).toString() });
    },
  };

  readonly shell = { showItemInFolder: (path: string): void => void this.shownFiles.push(path) };

  readonly screen = {
    getAllDisplays: (): { workArea: Rectangle }[] => {
      this.requireReady(true);
      return this.displays;
    },
  };

  readonly Notification = notificationInto(this.notices);

  readonly app = Object.assign(new EventEmitter(), {
    isPackaged: false,
    getPath: () => this.userData,
    commandLine: { hasSwitch: (name: string) => name === 'no-sandbox' },
    resolveProxy: (url: string) => Promise.resolve(this.proxyScript(url)),
    addRecentDocument: (path: string) => void this.recentDocuments.push(path),
    setAppUserModelId: () => undefined,
    requestSingleInstanceLock: () => this.isFirstInstance,
    whenReady: async () => {
      await Promise.resolve();
      this.isReady = true;
    },
    quit: (): void => {
      if (!this.emitPreventable(this.app, 'will-quit')) this.exited.resolve(0);
    },
    exit: this.exited.resolve,
  });

  readonly protocol = {
    registerSchemesAsPrivileged: (schemes: CustomScheme[]): void => {
      this.requireReady(false);
      this.schemes.push(...schemes);
    },
    handle: (scheme: string, handler: (request: Request) => Response | Promise<Response>): void => {
      this.requireReady(true);
      this.protocolHandlers.set(scheme, handler);
    },
  };

  readonly dialog = {
    showOpenDialog: (
      _window: StandInWindow,
      options: OpenDialogOptions,
    ): Promise<{ canceled: boolean; filePaths: string[] }> => {
      this.dialogs.push(options);
      return Promise.resolve({ canceled: this.pathsToChoose.length === 0, filePaths: this.pathsToChoose });
    },
    showMessageBoxSync: (_window: StandInWindow, options: MessageBoxSyncOptions): number => {
      this.questions.push(options);
      return this.buttonToPress;
    },
    showErrorBox: (_title: string, content: string): void => void this.errors.push(content),
  };

  readonly ipcMain = Object.assign(new EventEmitter(), {
    handle: this.invokeHandlers.set.bind(this.invokeHandlers),
  });

  readonly Menu = {
    buildFromTemplate: (template: MenuItemConstructorOptions[]): MenuItemConstructorOptions[] => template,
    setApplicationMenu: (menu: MenuItemConstructorOptions[]): void => void (this.menu = menu),
  };

  readonly BrowserWindow = new Proxy(StandInWindow, {
    construct: (Window, [options]: [BrowserWindowConstructorOptions]) => {
      this.requireReady(true);
      return this.windows[this.windows.push(new Window(options)) - 1];
    },
  });

  constructor(userData: string) {
    this.userData = userData;
  }

  /** Returns whether a listener prevented the default. */
  emitPreventable(emitter: EventEmitter, name: string, ...args: unknown[]): boolean {
    const event = new Event(name, { cancelable: true });
    emitter.emit(name, event, ...args);
    return event.defaultPrevented;
  }

  private requireReady(wanted: boolean): void {
    if (this.isReady !== wanted)
      throw new Error(`Electron allows this only ${wanted ? 'after' : 'before'} it is ready.`);
  }
}
