import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UserError } from '../base/errors.ts';

/** Bytes. An import or a checkpoint may not fit in less. */
const LEAST_FREE = 200e6;

/** By the numbers of Linux's statfs. SQLite and LMDB need locks and shared memory that these do not give. */
const NETWORK_DISKS = new Map([
  [0x6969, 'NFS'],
  [0xff534d42, 'CIFS'],
  [0xfe534d42, 'SMB'],
  [0x0bd00bd0, 'Lustre'],
  [0x47504653, 'GPFS'],
]);

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** The room where `folder` is or would be made. Throws if it cannot serve. */
export function roomAt(folder: string, what: string, mustBeLocal = false): string {
  const existing = nearestExisting(resolve(folder));
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    throw new UserError(`the folder for ${what} cannot be written to`);
  }
  const { type, bavail, bsize } = statfsSync(existing);
  const free = `${((bavail * bsize) / 1e9).toFixed(1)} GB free for ${what}`;
  if (bavail * bsize < LEAST_FREE) throw new UserError(`there is only ${free}`);
  const remote = process.platform === 'linux' ? NETWORK_DISKS.get(type) : undefined;
  if (mustBeLocal && remote !== undefined)
    throw new UserError(`${what} is on a network disk (${remote}); name a local folder with --workspace`);
  return free;
}
