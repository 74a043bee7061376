import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../system/atomic-write.ts';
import { keyInMemory, type KeyStore } from '../workbench/fetching.ts';
import type { SafeStorage } from './electron-api.ts';

/** Encrypted by the system's key store. On Linux without one, Electron would use a fixed password, so nothing is stored. */
export function systemKeyStore(storage: SafeStorage, folder: string): KeyStore {
  const isProtected =
    storage.isEncryptionAvailable() &&
    (process.platform !== 'linux' || storage.getSelectedStorageBackend() !== 'basic_text');
  if (!isProtected) return keyInMemory();
  const path = join(folder, 'materials-project.key');
  return {
    lasts: true,
    read() {
      try {
        return storage.decryptString(readFileSync(path));
      } catch {
        return undefined;
      }
    },
    write(key) {
      if (key === undefined) rmSync(path, { force: true });
      else writeFileAtomically(path, storage.encryptString(key));
    },
  };
}
