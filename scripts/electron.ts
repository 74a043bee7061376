import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './commands.ts';

const PACKAGE = join(ROOT, 'node_modules', 'electron');

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);
}

/** Unlike importing `electron`, this never starts a download. */
export function electronBinary(): string | undefined {
  const record = join(PACKAGE, 'path.txt');
  const path = existsSync(record) ? join(PACKAGE, 'dist', readFileSync(record, 'utf8')) : undefined;
  return path !== undefined && existsSync(path) ? path : undefined;
}

export function downloadElectron(): string | undefined {
  console.error('Downloading Electron…');
  spawnSync(process.execPath, [join(PACKAGE, 'install.js')], { stdio: 'ignore', timeout: 600_000 });
  return electronBinary();
}
