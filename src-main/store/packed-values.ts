import { closeSync, fdatasyncSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { open, type RootDatabase } from 'lmdb';
import { describeError } from '../base/errors.ts';

/** A value's place in the pack (48 bits), its length and its checksum (32 bits each). */
const [PLACE, LENGTH, CHECKSUM, POINTER_BYTES] = [0, 6, 10, 14];

const ATTEMPTS = 4;

/**
 * Values in one file that only grows, with LMDB as their index and as the writers' lock. Values inside LMDB are
 * mapped into whoever reads them, so a training run's memory would grow with its dataset; these are only read.
 */
export class PackedValues {
  private readonly index: RootDatabase<Buffer, string>;
  private readonly pack: number;

  constructor(folder: string) {
    // A large map costs only addresses, and spares every other process a remapping when the file grows.
    const mapSize = process.platform === 'win32' ? undefined : 2 ** 33;
    this.index = open({ path: folder, noSubdir: false, encoding: 'binary', overlappingSync: false, mapSize });
    this.pack = openSync(join(folder, 'values.pack'), 'a+');
  }

  /** Undefined if the value is absent or damaged. */
  get(key: string): Buffer | undefined {
    // A reader keeps its snapshot until the next turn of the event loop, so a miss may only mean "not yet seen".
    if (!this.index.doesExist(key)) this.index.resetReadTxn();
    const pointer = this.index.getBinary(key);
    return pointer && this.follow(pointer);
  }

  /** The pack reaches the disk before the index names it, so a crash leaves spare bytes, never missing ones. */
  add(pairs: readonly (readonly [string, Uint8Array])[]): void {
    if (pairs.length === 0) return;
    for (let attempt = 1; ; attempt++) {
      try {
        this.append(pairs);
        return;
      } catch (error) {
        // With two processes writing, lmdb can refuse a commit. Aborting it drops the free list that it had cached.
        if (attempt === ATTEMPTS || !describeError(error).includes('MDB_BAD_TXN')) throw error;
      }
    }
  }

  async close(): Promise<void> {
    closeSync(this.pack);
    await this.index.close();
  }

  private append(pairs: readonly (readonly [string, Uint8Array])[]): void {
    this.index.transactionSync(() => {
      const missing = [...new Map(pairs)].filter(([key]) => {
        const pointer = this.index.getBinary(key);
        return pointer === undefined || this.follow(pointer) === undefined;
      });
      let place = fstatSync(this.pack).size;
      writeFileSync(this.pack, Buffer.concat(missing.map(([, bytes]) => bytes)));
      fdatasyncSync(this.pack);
      for (const [key, bytes] of missing) {
        const pointer = Buffer.alloc(POINTER_BYTES);
        pointer.writeUIntLE(place, PLACE, LENGTH);
        pointer.writeUInt32LE(bytes.length, LENGTH);
        pointer.writeUInt32LE(crc32(bytes), CHECKSUM);
        this.index.putSync(key, pointer);
        place += bytes.length;
      }
    });
  }

  private follow(pointer: Buffer): Buffer | undefined {
    const bytes = Buffer.allocUnsafe(pointer.readUInt32LE(LENGTH));
    const read = readSync(this.pack, bytes, 0, bytes.length, pointer.readUIntLE(PLACE, LENGTH));
    return read === bytes.length && crc32(bytes) === pointer.readUInt32LE(CHECKSUM) ? bytes : undefined;
  }
}
