import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { builtPaths } from '../src-main/system/installation.ts';

/** The compiler's own declarations redefine the standard library for the whole project, so they are not imported. */
interface Compiler {
  main(
    args: string[],
    host: {
      stderr: NodeJS.WriteStream;
      readFile: typeof readWithInlining;
      writeFile(name: string, content: Uint8Array | string): void;
    },
  ): Promise<{ error: Error | null }>;
}

/** The kernels share the memory of TensorFlow.js, so a data section would overwrite a part of it. */
function hasDataSection(text: string): boolean {
  return /^\s*\(data /m.test(text);
}

/**
 * A call in the middle of a vector computation costs more than the computation, and stops V8 from widening it.
 * The decorator is added here because it is not valid TypeScript, so the linter and the formatter would refuse it.
 */
function readWithInlining(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8').replace(/^(?:export )?function [^{]*v128[^{]*\{/gm, '@inline $&');
}

export async function buildKernels(): Promise<void> {
  const asc = (await import(import.meta.resolve('assemblyscript/asc'))) as Compiler;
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
      readFile: readWithInlining,
      writeFile: (name, content) => void outputs.set(name, content),
    },
  );
  if (error !== null) throw error;
  if (hasDataSection(String(outputs.get('text')))) throw new Error('The kernels must not have static data.');
  mkdirSync(dirname(builtPaths.kernels), { recursive: true });
  writeFileSync(builtPaths.kernels, outputs.get('binary') ?? '');
}
