// The desktop app's workbench, on a real Node. It pauses its jobs and ends when its channel closes, for whatever reason.
import { startServer } from '../api/app-server.ts';
import { useSystemProxy } from '../sources/proxy.ts';
import { answerParent, Remote } from '../system/remote-calls.ts';
import type { KeyStore } from '../workbench/fetching.ts';
import { Workbench } from '../workbench/workbench.ts';
import type { AppService, DesktopService, EndedJob } from './app-protocol.ts';

const desktop = new Remote<DesktopService>(process, 'The window');

function desktopKeyStore(isStored: boolean): KeyStore {
  let [kept, isLocked, lasts]: [string | undefined, boolean, boolean] = [undefined, isStored, true];
  return {
    lasts: () => lasts,
    read: () => kept,
    async unlock() {
      if (isLocked) kept = (await desktop.call('readKey')) ?? undefined;
      isLocked = false;
    },
    async write(key) {
      lasts = await desktop.call('writeKey', key ?? null);
      [kept, isLocked] = [key, false];
    },
  };
}

function reportJobs({ jobs }: Workbench): void {
  const report = (ended: EndedJob | null): void => {
    desktop.call('jobsChanged', jobs.ownTitles(), ended).catch(() => undefined);
  };
  jobs.events.on('changed', () => {
    report(null);
  });
  jobs.events.on('ended', ({ title, status, error }, seconds) => {
    report({ title, status, error, seconds });
  });
}

const wishToStop = new Promise((resolve) => {
  for (const sign of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(sign, resolve);
});
let close: (() => Promise<unknown>) | undefined;

const service: AppService = {
  async start({ workspace, hasStoredKey, window }) {
    useSystemProxy((address) => desktop.call('systemProxy', address));
    const workbench = new Workbench(workspace, desktopKeyStore(hasStoredKey));
    reportJobs(workbench);
    const server = await startServer(workbench, { port: 0 }, window);
    close = () => server.close().finally(() => workbench.close());
    workbench.warmUp();
    return { address: server.address, token: server.token };
  },
};

// The log's pipe breaks if Electron ends first.
process.stderr.on('error', () => undefined);
answerParent(service);
void wishToStop.then(() => close?.()).finally(() => process.exit());
