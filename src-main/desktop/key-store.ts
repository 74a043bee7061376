import { rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../system/atomic-write.ts';
import { keyInMemory, type KeyStore } from '../workbench/fetching.ts';
import type { SafeStorage } from './electron-api.ts';

/** Encrypted by the system's key store. On Linux without one, Electron would use a fixed password, so nothing is stored. */
export async function systemKeyStore(storage: SafeStorage, folder: string): Promise<KeyStore> {
  const isProtected =
    (await storage.isAsyncEncryptionAvailable()) &&
    (process.platform !== 'linux' || storage.getSelectedStorageBackend() !== 'basic_text');
  if (!isProtected) return keyInMemory();
  const path = join(folder, 'materials-project.key');
  let kept = await readFile(path)
    .then(async (bytes) => (await storage.decryptStringAsync(bytes)).result)
    .catch(() => undefined);
  return {
    lasts: true,
    read: () => kept,
    async write(key) {
      if (key === undefined) rmSync(path, { force: true });
      else writeFileAtomically(path, await storage.encryptStringAsync(key));
      kept = key;
    },
  };
}
