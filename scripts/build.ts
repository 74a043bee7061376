import { createHash } from 'node:crypto';
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtPaths } from '../src-main/system/installation.ts';
import { buildNotices } from './build-notices.ts';
import { ROOT, runOrExit } from './commands.ts';

const STAMP = builtPaths.stamp;
const SOURCES = [
  'src-*/**/*.*',
  'scripts/build*',
  'electron.vite.config.ts',
  'package-lock.json',
  'NOTICE.md',
];

function hashOfSources(): string {
  const hash = createHash('sha256');
  for (const path of globSync(SOURCES, { cwd: ROOT }).sort())
    hash.update(path).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

/** These files name no type from outside themselves, so nothing else becomes public through them. */
async function writeLibraryTypes(): Promise<void> {
  const { default: ts } = await import('typescript');
  mkdirSync(join(ROOT, 'out', 'types'), { recursive: true });
  for (const name of ['index', 'types', 'simulation-types']) {
    const { outputText } = ts.transpileDeclaration(
      readFileSync(join(ROOT, 'src-main', 'library', `${name}.ts`), 'utf8'),
      {},
    );
    writeFileSync(
      join(ROOT, 'out', 'types', `${name}.d.ts`),
      outputText.replace(/^import '.*\n/gm, '').replace(/\.ts(?=['"];)/g, '.js'),
    );
  }
}

/** Does nothing if the build is up to date. */
export async function build(): Promise<void> {
  const sources = hashOfSources();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources) return;
  console.error('Building…');
  rmSync(STAMP, { force: true });
  await (await import('./build-kernels.ts')).buildKernels();
  runOrExit('electron-vite build --logLevel warn', 2);
  await writeLibraryTypes();
  buildNotices();
  writeFileSync(STAMP, sources);
}

if (import.meta.main) await build();
