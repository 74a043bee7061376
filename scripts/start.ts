// Opens the desktop app or, where that cannot be done and with --browser, serves the same app on loopback.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from './build.ts';
import { ROOT } from './commands.ts';
import { downloadElectron, electronBinary, hasDisplay } from './electron.ts';

const args = process.argv.slice(2).filter((argument) => argument !== '--browser');
// npm runs scripts in the project's folder, but a relative path is meant from where the user stood.
const cwd = process.env.INIT_CWD;

async function exitCode(child: ChildProcess): Promise<number> {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [code] = (await once(child, 'close').catch(() => [1])) as [number | null];
  return code ?? 1;
}

/** Ends with the app. Returns only if the app could not be opened, with the reason. */
async function openDesktop(): Promise<string> {
  if (!hasDisplay()) return 'there is no display';
  const binary = electronBinary() ?? downloadElectron();
  if (binary === undefined) return 'Electron could not be downloaded';
  // Terminals inside Electron-based editors set this, and it would turn the app into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const electron = spawn(binary, [ROOT, ...args], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  electron.stdout.on('data', (text: Buffer) => (output += text.toString()));
  const code = await exitCode(electron);
  if (code === 0 || electron.killed || output.includes('Latticework is open')) process.exit(code);
  return 'Electron did not start';
}

await build();
if (!process.argv.includes('--browser'))
  console.error(`Serving the app to a browser, because ${await openDesktop()}.`);
process.exit(
  await exitCode(
    spawn(process.execPath, [join(ROOT, 'bin', 'latticework.js'), 'serve', ...args], {
      cwd,
      stdio: 'inherit',
    }),
  ),
);
