import {
  closeSync,
  existsSync,
  fdatasyncSync,
  fstatSync,
  openSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { open, type RootDatabase } from 'lmdb';
import { describeError, UserError } from '../base/errors.ts';

/** A value's place in the pack (48 bits), its length and its checksum (32 bits each). */
const [PLACE, LENGTH, CHECKSUM, POINTER_BYTES] = [0, 6, 10, 14];

/** In the pack a value follows this mark, its length and checksum (32 bits each), its key's length (16 bits) and its key. */
const MARK = Buffer.from('LWv1');
const HEADER_BYTES = 14;

const LMDB_MAGIC = Buffer.from('dec0efbe', 'hex');

const ATTEMPTS = 4;

function pointerTo(place: number, bytes: Uint8Array): Buffer {
  const pointer = Buffer.alloc(POINTER_BYTES);
  pointer.writeUIntLE(place, PLACE, LENGTH);
  pointer.writeUInt32LE(bytes.length, LENGTH);
  pointer.writeUInt32LE(crc32(bytes), CHECKSUM);
  return pointer;
}

function headerOf(key: string, pointer: Buffer): Buffer {
  const header = Buffer.concat([MARK, pointer.subarray(LENGTH), Buffer.alloc(2), Buffer.from(key)]);
  header.writeUInt16LE(header.length - HEADER_BYTES, HEADER_BYTES - 2);
  return header;
}

function readAt(file: number, place: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(file, bytes, 0, length, place));
}

/** LMDB takes the whole process down on a file that is not its own. */
export function isIndexDamaged(folder: string): boolean {
  const path = join(folder, 'data.mdb');
  if (!existsSync(path)) return false;
  const file = openSync(path, 'r');
  const start = readAt(file, 0, 64);
  closeSync(file);
  return start.length > 0 && !start.includes(LMDB_MAGIC);
}

/** The next to open the folder makes it anew from the pack. Nobody may have it open. */
export function dropIndex(folder: string): void {
  for (const name of ['data.mdb', 'lock.mdb']) rmSync(join(folder, name), { force: true });
}

/**
 * Values in one file that only grows, with LMDB as their index and as the writers' lock. Values inside LMDB are
 * mapped into whoever reads them, so a training run's memory would grow with its dataset; these are only read.
 */
export class PackedValues {
  private readonly index: RootDatabase<Buffer, string>;
  private readonly pack: number;

  constructor(folder: string) {
    if (isIndexDamaged(folder))
      throw new UserError('the index of its structures is damaged; "latticework check --repair" rebuilds it');
    // A large map costs only addresses, and spares every other process a remapping when the file grows.
    const mapSize = process.platform === 'win32' ? undefined : 2 ** 33;
    this.index = open({ path: folder, noSubdir: false, encoding: 'binary', overlappingSync: false, mapSize });
    this.pack = openSync(join(folder, 'values.pack'), 'a+');
    if (fstatSync(this.pack).size > 0 && this.index.getKeysCount({ limit: 1 }) === 0) this.reindex();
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

  /** Enters every whole value of the pack into the index, stepping over what a crash or the disk has spoiled. */
  reindex(): void {
    this.index.transactionSync(() => {
      const { size } = fstatSync(this.pack);
      for (let place = 0; place + HEADER_BYTES <= size;) {
        const header = readAt(this.pack, place, HEADER_BYTES);
        const [length, start] = [header.readUInt32LE(4), place + HEADER_BYTES + header.readUInt16LE(12)];
        const bytes =
          MARK.equals(header.subarray(0, 4)) && start + length <= size && readAt(this.pack, start, length);
        if (bytes && crc32(bytes) === header.readUInt32LE(8)) {
          const key = readAt(this.pack, place + HEADER_BYTES, start - place - HEADER_BYTES);
          if (key.length > 0 && key.length < 1000)
            this.index.putSync(key.toString(), pointerTo(start, bytes));
          place = start + length;
        } else {
          const ahead = readAt(this.pack, place + 1, 2 ** 16);
          place += ahead.includes(MARK) ? 1 + ahead.indexOf(MARK) : ahead.length - MARK.length + 1;
        }
      }
    });
  }

  async close(): Promise<void> {
    closeSync(this.pack);
    await this.index.close();
  }

  private append(pairs: readonly (readonly [string, Uint8Array])[]): void {
    this.index.transactionSync(() => {
      let place = fstatSync(this.pack).size;
      const missing = [...new Map(pairs)]
        .filter(([key]) => {
          const pointer = this.index.getBinary(key);
          return pointer === undefined || this.follow(pointer) === undefined;
        })
        .map(([key, bytes]) => {
          const pointer = pointerTo(place + HEADER_BYTES + Buffer.byteLength(key), bytes);
          const header = headerOf(key, pointer);
          place += header.length + bytes.length;
          return { key, pointer, parts: [header, bytes] };
        });
      writeFileSync(this.pack, Buffer.concat(missing.flatMap(({ parts }) => parts)));
      fdatasyncSync(this.pack);
      for (const { key, pointer } of missing) this.index.putSync(key, pointer);
    });
  }

  private follow(pointer: Buffer): Buffer | undefined {
    const length = pointer.readUInt32LE(LENGTH);
    const bytes = readAt(this.pack, pointer.readUIntLE(PLACE, LENGTH), length);
    return bytes.length === length && crc32(bytes) === pointer.readUInt32LE(CHECKSUM) ? bytes : undefined;
  }
}
