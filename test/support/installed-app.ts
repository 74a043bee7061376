// The app as an installer leaves it: read-only, in an awkward path, and used by someone who is not root.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assemble } from '../../scripts/packaging/assemble.ts';
import { unfetched } from '../../scripts/packaging/packages.ts';
import { HOST } from '../../scripts/packaging/targets.ts';

const NOBODY = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'];

/** The reason to skip, or false. */
export function lacks(target = HOST) {
  if (process.platform !== 'linux') return 'it runs on Linux only';
  return unfetched(target).length > 0 && `its packages are not fetched; run "npm run resources -- ${target}"`;
}

/** `command` starts its command line with nothing of the checkout in its environment. */
export function installApp(target = HOST) {
  const root = mkdtempSync(join(tmpdir(), 'latticework-installed-'));
  const [folder, home] = ['Программы и 程序/Lattice work', 'Дом 家'].map((name) => join(root, name));
  assemble(target, folder);
  mkdirSync(home);
  for (const [path, mode] of [
    [root, 0o755],
    [home, 0o777],
  ])
    chmodSync(path, mode);
  execFileSync('chmod', ['-R', 'a+rX,a-w', folder]);
  const kept = [
    'LATTICEWORK_MIRROR',
    'MP_API_ENDPOINT',
    'LATTICEWORK_PUBCHEM',
    'VK_ICD_FILENAMES',
    'LD_LIBRARY_PATH',
  ];
  const asUser = [
    ...(process.getuid() === 0 ? NOBODY : []),
    ...['env', '-i', '-C', home, `HOME=${home}`, 'PATH=/usr/bin:/bin'],
    ...kept.filter((name) => name in process.env).map((name) => `${name}=${process.env[name]}`),
  ];
  const remove = () => {
    execFileSync('chmod', ['-R', 'u+w', root]);
    rmSync(root, { recursive: true, force: true });
  };
  return { folder, home, asUser, command: [...asUser, join(folder, 'bin', 'latticework')], remove };
}
