// Electron's binary in a clone: getting it, starting it, and saying why that failed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './commands.ts';

const PACKAGE = join(ROOT, 'node_modules', 'electron');

/** Of standard error. The cause of a failure is at its end. */
const KEPT_CHARACTERS = 20_000;

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);
}

/** Unlike importing `electron`, this never starts a download. */
export function electronBinary(): string | undefined {
  const record = join(PACKAGE, 'path.txt');
  const path = existsSync(record) ? join(PACKAGE, 'dist', readFileSync(record, 'utf8')) : undefined;
  return path !== undefined && existsSync(path) ? path : undefined;
}

/** Electron's installer uses a proxy and the system's certificates only when told to, and never npm's settings. */
function downloadEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const proxy = [env.https_proxy, env.HTTPS_PROXY, env.npm_config_https_proxy, env.npm_config_proxy].find(
    Boolean,
  );
  return {
    ...env,
    ...(proxy !== undefined && { https_proxy: proxy }),
    ELECTRON_GET_USE_PROXY: 'true',
    NODE_USE_ENV_PROXY: '1',
    NODE_USE_SYSTEM_CA: '1',
    NODE_EXTRA_CA_CERTS: env.NODE_EXTRA_CA_CERTS ?? env.npm_config_cafile,
  };
}

/** Returns the cause if it fails. */
export async function downloadElectron(env = process.env): Promise<string | undefined> {
  const installer = spawn(process.execPath, [join(PACKAGE, 'install.js')], {
    env: downloadEnvironment(env),
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: 600_000,
  });
  let errors = '';
  installer.stderr.on('data', (text: Buffer) => (errors += text.toString()));
  await once(installer, 'close');
  if (electronBinary() !== undefined) return undefined;
  const cause = /^\w*Error: (.*)/m.exec(errors)?.[1] ?? 'it took too long';
  return `Electron could not be downloaded (${cause}). Behind a proxy, set HTTPS_PROXY; ELECTRON_MIRROR names a mirror`;
}

function causeOfFailure(binary: string, errors: string): string {
  if (!/SUID sandbox helper|No usable sandbox/.test(errors)) return 'Electron did not start';
  const helper = `'${join(dirname(binary), 'chrome-sandbox').replaceAll("'", String.raw`'\''`)}'`;
  return `this system does not let Electron make its sandbox. To get the window, run this once:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}\nThen start again`;
}

/** The app's exit code, or the reason why it could not be opened. */
export async function runElectron(
  binary: string,
  args: readonly string[],
  cwd?: string,
): Promise<number | string> {
  // Terminals inside Electron-based editors set this, and it would turn a clone's Electron into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(binary, [ROOT, ...args], { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  // Even if this kills Electron outright, the workbench's own process then pauses its jobs.
  const stop = (): boolean => electron.kill();
  process.on('SIGINT', stop).on('SIGTERM', stop);
  let [output, errors] = ['', ''];
  electron.stdout.on('data', (text: Buffer) => (output += text.toString()));
  electron.stderr.on('data', (text: Buffer) => {
    errors = (errors + text.toString()).slice(-KEPT_CHARACTERS);
    process.stderr.write(text);
  });
  const [code] = (await once(electron, 'close').catch(() => [1])) as [number | null];
  process.off('SIGINT', stop).off('SIGTERM', stop);
  return code === 0 || electron.killed || output.includes('Latticework is open')
    ? (code ?? 1)
    : causeOfFailure(binary, errors);
}
