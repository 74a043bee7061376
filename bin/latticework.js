#!/usr/bin/env node
// Runs on whichever Node the user has, so it is plain JavaScript. It moves to Node 24 if need be: on an older one
// the SQLite binding crashes without a word.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { heedLauncher, launch } from './stopping.js';

const cli = new URL('../out/main/cli.js', import.meta.url);

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * The Node 24 that the npm package `node` installs.
 * @returns {string | undefined}
 */
export function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return [join(folder, 'bin', 'node.exe'), join(folder, 'bin', 'node')].find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

if (!existsSync(cli)) fail('Latticework is not built yet; run "npm run build" in its folder.');

if (Number(process.versions.node.split('.')[0]) >= 24) {
  heedLauncher();
  await import(cli.href);
} else {
  const node =
    bundledNode() ??
    fail(`Latticework needs Node 24, not ${process.version}; install it, or run "npm rebuild node".`);
  process.exit(await launch(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)]));
}
