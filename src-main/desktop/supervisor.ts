import { type ChildProcess, fork } from 'node:child_process';
import { describeError, UserError } from '../base/errors.ts';
import { realNode, workerScript } from '../system/installation.ts';
import type { Log } from '../system/log.ts';
import { outlivingParent } from '../system/processes.ts';
import { answerChild, Remote } from '../system/remote-calls.ts';
import type { AppAddress, AppService, AppStart, DesktopService } from './app-protocol.ts';

/** A process that ends this often within this time would only end again. */
const [MOST_RESTARTS, RESTART_WINDOW_MS] = [3, 60_000];

/** For the jobs to save their work. */
const STOP_PATIENCE_MS = 60_000;

export interface Supervision {
  readonly start: () => AppStart;
  readonly desktop: DesktopService;
  readonly log: Log;
  /** The process could not be started again. */
  readonly onLost: (cause: unknown) => void;
}

/** Runs the workbench's process, and starts it again if it crashes. */
export class Supervisor {
  /** Of the process that runs now, once it listens. */
  ready: Promise<AppAddress>;
  private readonly supervision: Supervision;
  private child: ChildProcess | undefined;
  private exited = Promise.resolve();
  private crashes: number[] = [];
  private isStopping = false;

  constructor(supervision: Supervision) {
    this.supervision = supervision;
    this.ready = this.start();
  }

  /** Resolves when the jobs are paused and the workspace is closed. */
  async stop(): Promise<void> {
    this.isStopping = true;
    if (this.child?.connected === true) this.child.disconnect();
    const timer = setTimeout(() => this.child?.kill('SIGKILL'), STOP_PATIENCE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  private async start(): Promise<AppAddress> {
    const { start, desktop, log } = this.supervision;
    const child = fork(workerScript('app-process'), [], {
      ...outlivingParent(),
      execPath: realNode(),
      execArgv: [],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.child = child;
    this.exited = new Promise((resolve) => {
      const end = (): void => {
        resolve();
      };
      child.on('exit', end).on('error', () => {
        if (child.pid === undefined) end();
      });
    });
    let lastError: string | undefined;
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      log.write(text);
      lastError = /^\w*Error\b.*/m.exec(text)?.[0] ?? lastError;
    });
    answerChild(child, desktop);
    const address = await new Remote<AppService>(child, 'The workbench')
      .call('start', start())
      .catch((error: unknown) => {
        throw error instanceof UserError || lastError === undefined
          ? error
          : new Error(`${describeError(error)}: ${lastError}`);
      });
    child.on('exit', (code, signal) => {
      if (!this.isStopping) this.restart(signal ?? `exit code ${String(code)}`);
    });
    return address;
  }

  private restart(cause: string): void {
    const { log, desktop, onLost } = this.supervision;
    log.write(`The workbench stopped unexpectedly (${cause}).`);
    desktop.jobsChanged([], null);
    this.crashes = [...this.crashes.filter((time) => Date.now() - time < RESTART_WINDOW_MS), Date.now()];
    this.ready =
      this.crashes.length > MOST_RESTARTS
        ? Promise.reject(new Error(`The workbench keeps stopping (${cause}); what it had saved is kept.`))
        : this.start();
    this.ready.catch((error: unknown) => {
      if (!this.isStopping) onLost(error);
    });
  }
}
