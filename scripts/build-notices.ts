// The notices that ship with the app and the package: NOTICE.md, then the licence of each package in them.
import { existsSync, globSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './commands.ts';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly peerDependenciesMeta?: Record<string, { readonly optional?: boolean } | undefined>;
}

const read = (...parts: string[]): string => readFileSync(join(...parts), 'utf8');
const manifestIn = (folder: string): Manifest => JSON.parse(read(folder, 'package.json')) as Manifest;

/** What npm installs together with a package. */
function needsOf(manifest: Manifest): string[] {
  const peers = Object.keys(manifest.peerDependencies ?? {}).filter(
    (name) => manifest.peerDependenciesMeta?.[name]?.optional !== true,
  );
  return [...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }), ...peers];
}

/** The bundler copies these into the build, even if they are only devDependencies. Electron brings its own notices. */
function importedPackages(): string[] {
  return globSync('src-*/**/*.{ts,vue}', { cwd: ROOT })
    .flatMap((path) => [
      ...read(ROOT, path).matchAll(/(?:from |import |import\()'((?:@[\w.-]+\/)?\w[\w.-]*)['/]/g),
    ])
    .map(([, name]) => name)
    .filter((name) => name !== 'electron');
}

/** Empty for an optional package that this system did not install. */
function locate(name: string, from: string): string[] {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return [folder];
  return from === dirname(from) ? [] : locate(name, dirname(from));
}

function noticeOf(folder: string): string {
  const { name, version, license = 'see its text', author } = manifestIn(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(?:licen[cs]e|copying|notice|third.?party)/i.test(entry.name))
    .map((entry) => read(folder, entry.name).trim());
  const holder = (typeof author === 'object' ? author.name : author) ?? `The authors of ${name}`;
  const standard = `By: ${holder}. The package has no licence file, so the standard text of its licence applies.`;
  return [`${name} ${version} (${license})`, ...(texts.length > 0 ? texts : [standard])].join('\n\n');
}

export function thirdPartyNotices(): string {
  const direct = new Set([...needsOf(manifestIn(ROOT)), ...importedPackages()]);
  const folders = new Set([...direct].flatMap((name) => locate(name, ROOT)));
  // A set's loop also visits what is added on the way.
  for (const folder of folders)
    for (const found of needsOf(manifestIn(folder)).flatMap((name) => locate(name, folder)))
      folders.add(found);
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return `${[read(ROOT, 'NOTICE.md').trim(), ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`;
}

export function buildNotices(): void {
  writeFileSync(join(ROOT, 'out', 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices());
}
