import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { constants, crc32, createGunzip, gunzipSync } from 'node:zlib';
import { extract } from 'tar-stream';
import yauzl from 'yauzl';
import { describeError, errorCode, FileError } from '../../base/errors.ts';
import { ExpansionBudget, ExpansionError, MAX_FILE_BYTES, tooLarge } from '../limits.ts';

/** A file in an archive. Its name is only ever shown, never used as a path on disk. */
export interface Member {
  readonly name: string;
  readonly size: number;
  /** How much of the archive lies before the end of this member, from 0 to 1. */
  readonly share: number;
  read(): Promise<Buffer>;
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function gunzip(bytes: Buffer, budget = new ExpansionBudget(bytes.length)): Buffer {
  try {
    const unpacked = gunzipSync(bytes, {
      maxOutputLength: Math.max(1, Math.min(MAX_FILE_BYTES, budget.left)),
    });
    budget.left -= unpacked.length;
    return unpacked;
  } catch (error) {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE')
      throw budget.left < MAX_FILE_BYTES ? new ExpansionError() : tooLarge();
    throw new FileError(`the gzip file is damaged or cut short (${describeError(error)})`);
  }
}

/** Node's own `buffer` goes through a Blob, which takes longer than parsing a small file. */
async function collect(stream: AsyncIterable<unknown>): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of stream) pieces.push(piece as Buffer);
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

function isTar(bytes: Buffer): boolean {
  let head = bytes;
  try {
    if (isGzip(bytes)) head = gunzipSync(bytes.subarray(0, 4096), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return false;
  }
  return head.toString('latin1', 257, 262) === 'ustar';
}

async function* tarMembers(bytes: Buffer): AsyncGenerator<Member> {
  const archive = extract();
  const piece = 1 << 16;
  const source = Readable.from(
    Array.from({ length: Math.ceil(bytes.length / piece) }, (_, i) =>
      bytes.subarray(i * piece, (i + 1) * piece),
    ),
  );
  const inflater = isGzip(bytes) ? createGunzip() : undefined;
  inflater?.on('error', (error) => {
    archive.destroy(error);
  });
  (inflater === undefined ? source : source.pipe(inflater)).pipe(archive);
  let unpacked = 0;
  for await (const entry of archive) {
    const { name, type, size } = entry.header;
    unpacked += 512 + size;
    const share = Math.min(1, (inflater?.bytesWritten ?? unpacked) / bytes.length);
    if (type === 'file') yield { name: name.replace(/^\.\//, ''), size, share, read: () => collect(entry) };
    entry.resume();
  }
}

async function* zipMembers(bytes: Buffer): AsyncGenerator<Member> {
  // Names are decoded below, since the library's own decoding refuses a whole archive for one odd path.
  const archive = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
  for await (const entry of archive.eachEntry()) {
    const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
    // macOS writes UTF-8 names without setting the flag that says so.
    const name = yauzl.getFileNameLowLevel(
      isUtf8(fileNameRaw) ? flags | 0x800 : flags,
      fileNameRaw,
      extraFields,
      false,
    );
    if (name.endsWith('/')) continue;
    const read = async (): Promise<Buffer> => {
      if (entry.isEncrypted())
        throw new FileError('the file is protected by a password; unpack the archive first');
      const content = await collect(await archive.openReadStreamPromise(entry));
      if (crc32(content) !== entry.crc32)
        throw new FileError('the file is damaged: its checksum does not match');
      return content;
    };
    yield { name, size: entry.uncompressedSize, share: archive.entriesRead / archive.entryCount, read };
  }
}

/** The members of a zip, tar or tar.gz, recognised by content; undefined for any other file. */
export function archiveMembers(bytes: Buffer): AsyncGenerator<Member> | undefined {
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') return zipMembers(bytes);
  return isTar(bytes) ? tarMembers(bytes) : undefined;
}
