import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../system/atomic-write.ts';
import type { SafeStorage } from './electron-api.ts';

/** On Linux without a working keyring, Chromium encrypts with a key that is in its source, and marks the result so. */
function hasPublicKey(encrypted: Buffer): boolean {
  return process.platform === 'linux' && encrypted.toString('latin1', 0, 3) === 'v10';
}

/** The API key, encrypted by the system's key store. Any use of that store may prompt, so only reading and writing use it. */
export class StoredKey {
  private readonly storage: SafeStorage;
  private readonly path: string;

  constructor(storage: SafeStorage, folder: string) {
    this.storage = storage;
    this.path = join(folder, 'materials-project.key');
  }

  exists(): boolean {
    return existsSync(this.path);
  }

  /** Null if there is none, or if the user denies it. */
  async read(): Promise<string | null> {
    try {
      const encrypted = readFileSync(this.path);
      if (!hasPublicKey(encrypted)) return (await this.storage.decryptStringAsync(encrypted)).result;
      rmSync(this.path);
      return null;
    } catch {
      return null;
    }
  }

  /** Stores nothing, and returns false, if the key would lie unprotected. */
  async write(key: string | null): Promise<boolean> {
    rmSync(this.path, { force: true });
    if (key === null) return true;
    const encrypted = await this.storage.encryptStringAsync(key).catch(() => undefined);
    if (encrypted === undefined || hasPublicKey(encrypted)) return false;
    writeFileAtomically(this.path, encrypted);
    return true;
  }
}
