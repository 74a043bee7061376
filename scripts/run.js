// Installs the dependencies if they are missing or out of date, then runs a TypeScript script on Node 24.
// It must work on a fresh clone with Node 20, so it is plain JavaScript with no dependencies.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launch } from '../bin/stopping.js';

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const modules = join(root, 'node_modules');
const node = join(modules, 'node', 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
const stamp = join(modules, '.latticework-installed');
const wanted = createHash('sha256')
  .update(readFileSync(join(root, 'package-lock.json')))
  .digest('hex');

/**
 * @param {string} command
 * @returns {void}
 */
function npm(command) {
  const { status } = spawnSync(`npm ${command} --loglevel=error`, {
    cwd: root,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.error('Installing dependencies…');
  // The native modules come prebuilt, and CUDA's large download waits until someone asks for it.
  npm(`${existsSync(modules) ? 'install --no-save' : 'ci'} --ignore-scripts`);
  npm(`rebuild webgpu ${existsSync(node) ? '' : 'node'}`);
  writeFileSync(stamp, wanted);
}

const [script, ...args] = process.argv.slice(2);
const PATH = [dirname(node), join(modules, '.bin'), process.env.PATH].join(delimiter);
process.exit(await launch(node, [join(root, script), ...args], { env: { ...process.env, PATH } }));
