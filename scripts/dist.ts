// Builds this system's installers into dist/. Arguments go to electron-builder.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from './build.ts';
import { ROOT } from './commands.ts';

await build();
const builder = fileURLToPath(import.meta.resolve('electron-builder/cli.js'));
const args = [builder, '--config', 'electron-builder.config.ts', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
