// What Electron's main process and the workbench's own process ask of each other. It crosses as JSON, because the two
// run on different versions of V8.

export interface AppStart {
  readonly workspace: string;
  readonly hasStoredKey: boolean;
  /** For the doctor's report. */
  readonly window: string;
}

/** Where the workbench listens, on loopback. */
export interface AppAddress {
  readonly address: string;
  readonly token: string;
}

export interface AppService {
  start(start: AppStart): Promise<AppAddress>;
}

export interface EndedJob {
  readonly title: string;
  readonly status: string;
  readonly error: string | null;
  readonly seconds: number;
}

export interface DesktopService {
  readKey(): Promise<string | null>;
  /** False if it could not be stored safely. Null forgets it. */
  writeKey(key: string | null): Promise<boolean>;
  systemProxy(address: string): Promise<string>;
  /** `running` has the titles of the jobs that quitting would stop. */
  jobsChanged(running: readonly string[], ended: EndedJob | null): void;
}
