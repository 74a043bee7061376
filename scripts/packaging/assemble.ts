// Everything of an installed app but Electron: the build, its libraries and a real Node. The installers and the tests both use this.
import { chmodSync, cpSync, existsSync, globSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { carriedNode } from '../../src-main/system/installation.ts';
import { ROOT } from '../commands.ts';
import { systemsOfBinary } from './binaries.ts';
import { librariesOf, nodeLicencePackage, nodePackage, type Package } from './packages.ts';
import { dawnFolder, nativeFiles, partsOf, type Target } from './targets.ts';

const OWN_FILES = [
  'out/main',
  'out/preload',
  'out/renderer',
  'out/kernels.wasm',
  'out/built-from',
  'resources/models',
  'LICENSE',
];

const SHELL_LAUNCHER = `#!/bin/sh
app=$(dirname "$(readlink -f "$0" 2>/dev/null || echo "$0")")/..
exec "$app/runtime/node" "$app/out/main/cli.js" "$@"
`;
const CMD_LAUNCHER = '@"%~dp0..\\runtime\\node.exe" "%~dp0..\\out\\main\\cli.js" %*\r\n';

/** `path` is inside the package. A nested package has a line of its own in the lock file. */
function isNeeded({ name }: Package, path: string, target: Target): boolean {
  const [top, second] = path.split(/[\\/]/) as [string, string | undefined];
  if (/^(?:licen[cs]e|copying|notice)/i.test(basename(path))) return true;
  if (top === 'node_modules' || /\.(?:map|md|[cm]?ts)$|\.musl\.node$|\.abi\d+\./.test(path)) return false;
  if (name === 'better-sqlite3')
    return top === 'prebuilds'
      ? [undefined, `${target}.node`].includes(second)
      : !['deps', 'src'].includes(top);
  if (name === 'webgpu') return top !== 'dist' || [undefined, dawnFolder(target)].includes(second);
  // Each of these has one file for Node, beside its modules and its bundles for browsers.
  if (name.startsWith('@tensorflow/') && name !== '@tensorflow/tfjs-node-gpu' && top === 'dist')
    return second === undefined || /\.node\.js$|\.wasm$/.test(second);
  return true;
}

/** Throws if a native file is missing, or is another system's. */
export function checkNativeFiles(target: Target, folder: string): void {
  const wanted = [
    carriedNode(folder, partsOf(target).platform),
    ...nativeFiles(target).map((path) => join(folder, path)),
  ];
  const present = globSync('**/*.{node,dll}', { cwd: folder }).map((path) => join(folder, path));
  const faults = [...new Set([...wanted, ...present])].flatMap((path) => {
    const systems = existsSync(path) ? systemsOfBinary(path) : undefined;
    return systems?.includes(target) === true
      ? []
      : [
          `${relative(folder, path)} is ${systems ? `for ${systems.join(' and ') || 'no system'}` : 'missing'}`,
        ];
  });
  if (faults.length > 0) throw new Error(`The app for ${target} is not whole: ${faults.join('; ')}.`);
}

/** It needs the build and `fetchPackages`, and reaches no server. */
export function assemble(target: Target, folder: string): void {
  const { platform } = partsOf(target);
  for (const path of OWN_FILES) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  cpSync(join(ROOT, 'out', 'THIRD-PARTY-NOTICES.txt'), join(folder, 'THIRD-PARTY-NOTICES.txt'));
  // electron-builder has written its own by now.
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'), { force: false });
  for (const library of librariesOf(target))
    cpSync(library.folder, join(folder, library.path), {
      recursive: true,
      filter: (from) => isNeeded(library, relative(library.folder, from), target),
    });

  const node = carriedNode(folder, platform);
  cpSync(join(nodePackage(target).folder, 'bin', basename(node)), node);
  cpSync(join(nodeLicencePackage(target).folder, 'LICENSE'), join(folder, 'runtime', 'LICENSE'));
  const launcher = join(folder, 'bin', platform === 'win32' ? 'latticework.cmd' : 'latticework');
  mkdirSync(dirname(launcher), { recursive: true });
  writeFileSync(launcher, platform === 'win32' ? CMD_LAUNCHER : SHELL_LAUNCHER);
  for (const program of [node, launcher]) chmodSync(program, 0o755);
  checkNativeFiles(target, folder);
}
