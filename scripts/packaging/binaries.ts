// Which systems a native file runs on, from its header.
import { closeSync, openSync, readSync } from 'node:fs';

const ELF_MACHINES = new Map([
  [0x3e, 'x64'],
  [0xb7, 'arm64'],
]);
const PE_MACHINES = new Map([
  [0x8664, 'x64'],
  [0xaa64, 'arm64'],
]);
const MACH_CPUS = new Map([
  [0x01000007, 'x64'],
  [0x0100000c, 'arm64'],
]);

/** Such as "linux-x64". A universal macOS binary has several. */
export function systemsOfBinary(path: string): string[] {
  const [file, head] = [openSync(path, 'r'), Buffer.alloc(4096)];
  readSync(file, head);
  closeSync(file);
  const named = (platform: string, arch = 'unknown'): string => `${platform}-${arch}`;
  if (head.toString('latin1', 0, 2) === 'MZ')
    return [named('win32', PE_MACHINES.get(head.readUInt16LE(head.readUInt32LE(0x3c) + 4)))];
  switch (head.toString('hex', 0, 4)) {
    case '7f454c46':
      return [named('linux', ELF_MACHINES.get(head.readUInt16LE(18)))];
    case 'cffaedfe':
      return [named('darwin', MACH_CPUS.get(head.readUInt32LE(4)))];
    case 'cafebabe':
      return Array.from({ length: head.readUInt32BE(4) }, (_, part) =>
        named('darwin', MACH_CPUS.get(head.readUInt32BE(8 + 20 * part))),
      );
    default:
      return [];
  }
}
