import { readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { errorCode } from '../base/errors.ts';

/** In a container without an init process, a killed orphan keeps its number for ever. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z /.test(readFileSync(`/proc/${String(pid)}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Whether the process that had this number at the time `since` (ms) still runs. A reboot gives numbers out again. */
export function isProcessAlive(pid: number, since: number): boolean {
  if (since < Date.now() - 1000 * (uptime() + 60)) return false;
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/**
 * Options for a child that ends by itself, after saving, when its channel closes. Windows would kill it with its parent,
 * and would open a console for it.
 */
export function outlivingParent(): { detached: boolean; windowsHide: boolean } {
  return { detached: process.platform === 'win32', windowsHide: true };
}
