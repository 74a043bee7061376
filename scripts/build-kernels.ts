import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import asc from 'assemblyscript/asc';
import { builtPaths } from '../src-main/system/installation.ts';

/** The kernels share the memory of TensorFlow.js, so a data section would overwrite a part of it. */
function hasDataSection(text: string): boolean {
  return /^\s*\(data /m.test(text);
}

export async function buildKernels(): Promise<void> {
  const outputs = new Map<string, Uint8Array | string>();
  const { error } = await asc.main(
    [
      'index.ts',
      ...['--baseDir', join(import.meta.dirname, '..', 'src-main', 'compute', 'kernels')],
      ...['--outFile', 'binary', '--textFile', 'text', '--optimizeLevel', '3', '--shrinkLevel', '0'],
      ...['--runtime', 'stub', '--importMemory', '--noExportMemory', '--noAssert'],
      // Warning 112 is about vectors that cross into JavaScript; none does.
      ...['--enable', 'simd,relaxed-simd', '--disableWarning', '112'],
    ],
    {
      stderr: process.stderr,
      writeFile: (name, content) => void outputs.set(name, content),
    },
  );
  if (error !== null) throw error;
  if (hasDataSection(String(outputs.get('text')))) throw new Error('The kernels must not have static data.');
  mkdirSync(dirname(builtPaths.kernels), { recursive: true });
  writeFileSync(builtPaths.kernels, outputs.get('binary') ?? '');
}

if (import.meta.main) await buildKernels();
