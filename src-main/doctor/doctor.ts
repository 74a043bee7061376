// Checks an installation and its computer. It loads no native module itself, so that it can report a broken one.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, release, tmpdir, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { fastestDevice, probeDevices } from '../jobs/device-choice.ts';
import { forkWorker } from '../jobs/fork-worker.ts';
import { downloadedPath, PUBLISHED } from '../sources/published.ts';
import { downloadsFolder, isInstalledApp, productVersion } from '../system/installation.ts';
import { Remote } from '../system/remote-calls.ts';
import { type Check, check } from './check.ts';
import { roomAt } from './disk-check.ts';
import type { DoctorService } from './doctor-process.ts';
import { certificates, proxy } from './network-checks.ts';
import { redact } from './redact.ts';

const PATIENCE_MS = 120_000;

function runtime(): string {
  const found = `Latticework ${productVersion()} (${isInstalledApp() ? 'installed app' : 'npm'}) on Node ${process.versions.node}`;
  if (Number(process.versions.node.split('.')[0]) < 24) throw new UserError(`${found}, but it needs Node 24`);
  return `${found}; ${type()} ${release()}, ${process.arch}, ${counted(availableParallelism(), 'core')}, ${(totalmem() / 2 ** 30).toFixed(0)} GB`;
}

async function apart(name: keyof DoctorService, folder?: string): Promise<string> {
  const child = forkWorker('doctor-process', [], { quiet: true });
  const timer = setTimeout(() => child.kill('SIGKILL'), PATIENCE_MS);
  const scratch = mkdtempSync(join(tmpdir(), 'latticework-doctor-'));
  try {
    return await new Remote<DoctorService>(child, 'the test').call(name, folder ?? scratch);
  } finally {
    clearTimeout(timer);
    child.kill('SIGKILL');
    rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  }
}

async function deviceChecks(): Promise<Check[]> {
  const statuses = await probeDevices();
  return statuses.map(({ device, usable, detail, rate }) => ({
    name: device,
    ok: usable || device !== 'cpu',
    detail: usable
      ? [
          detail,
          rate !== null && `${rate.toFixed(0)} structures/s`,
          device === fastestDevice(statuses) && 'the default',
        ]
          .filter(Boolean)
          .join('; ')
      : `not usable: ${detail.split('\n')[0]}`,
  }));
}

function downloads(): string {
  const names = PUBLISHED.map(({ name }) => name).filter((name) => downloadedPath(name) !== undefined);
  return names.join(', ') || 'none, so verdicts use the bundled potential and phases';
}

async function* allChecks(workspace: string, window?: string): AsyncGenerator<Check> {
  yield check('runtime', runtime);
  if (window !== undefined) yield check('window', () => window);
  for (const name of ['kernels', 'sqlite', 'lmdb'] as const) yield check(name, () => apart(name));
  yield check('workspace', () => apart('workspace', workspace));
  yield check('disk', () =>
    [
      roomAt(workspace, 'the workspace', true),
      roomAt(downloadsFolder(), 'downloads'),
      roomAt(tmpdir(), 'scratch files'),
    ].join(', '),
  );
  yield* await deviceChecks();
  yield check('downloads', downloads);
  yield check('certificates', certificates);
  yield check('proxy', proxy);
}

/** `window` describes the desktop app's. */
export async function* examine(workspace: string, window?: string): AsyncGenerator<Check> {
  for await (const found of allChecks(workspace, window))
    yield { ...found, detail: redact(found.detail, workspace) };
}
