// Opens the desktop app or, where that cannot be done and with --browser, serves the same app on loopback.
import { join } from 'node:path';
import { heedLauncher, launch } from '../bin/stopping.js';
import { build } from './build.ts';
import { ROOT } from './commands.ts';
import { downloadElectron, electronBinary, hasDisplay, runElectron } from './electron.ts';

const args = process.argv.slice(2).filter((argument) => argument !== '--browser');
// npm runs scripts in the project's folder, but a relative path is meant from where the user stood.
const cwd = process.env.INIT_CWD;

/** Ends with the app. Returns only if the app could not be opened, with the reason. */
async function openDesktop(): Promise<string> {
  if (!hasDisplay()) return 'there is no display';
  if (electronBinary() === undefined) console.error('Downloading Electron…');
  const failure = electronBinary() === undefined ? await downloadElectron() : undefined;
  const outcome = failure ?? (await runElectron(electronBinary() ?? '', args, cwd));
  return typeof outcome === 'number' ? process.exit(outcome) : outcome;
}

await build();
heedLauncher();
if (!process.argv.includes('--browser'))
  console.error(`Serving the app to a browser, because ${await openDesktop()}.`);
process.exit(
  await launch(process.execPath, [join(ROOT, 'bin', 'latticework.js'), 'serve', ...args], { cwd }),
);
