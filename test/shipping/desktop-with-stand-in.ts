// Runs an assembled app's own main script against the stand-in for Electron. Arguments: the app's folder and an empty one.
import { readFileSync, readlinkSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { ElectronStandIn } from '../desktop/electron-stand-in.ts';

const [folder, scratch] = process.argv.splice(2, 2);
const electron = (globalThis.electron = new ElectronStandIn(scratch));
electron.app.isPackaged = true;
const source = `export const { ${Object.keys(electron).join()} } = globalThis.electron`;
registerHooks({
  resolve(name, context, next) {
    // Electron could not run these, or not as the tests do.
    if (/sqlite|lmdb|webgpu|tensorflow/.test(name)) throw new Error(`Electron’s own process loads ${name}.`);
    return name === 'electron'
      ? { url: `data:text/javascript,${source}`, shortCircuit: true }
      : next(name, context);
  },
});
process.argv = ['latticework-desktop', '--workspace', join(scratch, 'workspace')];
const write = process.stdout.write.bind(process.stdout);
process.stdout.write = () => true;
await import(
  pathToFileURL(join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).main))
);

const until = async (isReady) => {
  while (!isReady() && electron.errors.length === 0) await sleep(50);
};
await until(() => electron.windows[0]?.url);
const { status } = await electron.protocolHandlers.get('latticework')(new Request(electron.windows[0].url));
const child = readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').trim();
const node = readlinkSync(`/proc/${child}/exe`);
electron.menu.at(-1).submenu.at(-1).click();
await until(() => electron.questions.length > 0);
electron.app.quit();
await electron.exited.promise;
write(
  `${JSON.stringify({ status, node, errors: electron.errors, told: electron.questions[0]?.detail })}\n`,
  () => process.exit(),
);
