// Assembles the app without Electron into dist/resources, for this system or the ones named, and prints each one's size.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../src-main/base/statistics.ts';
import { formatBytes } from '../src-main/base/text.ts';
import { build } from './build.ts';
import { ROOT } from './commands.ts';
import { assemble } from './packaging/assemble.ts';
import { fetchPackages } from './packaging/packages.ts';
import { HOST, targetNamed, TARGETS } from './packaging/targets.ts';

const asked = process.argv.slice(2);
const cwd = join(ROOT, 'dist', 'resources');

await build();
for (const target of asked.includes('all') ? TARGETS : (asked.length > 0 ? asked : [HOST]).map(targetNamed)) {
  const [folder, archive] = [join(cwd, target), `latticework-${target}.tar.gz`];
  fetchPackages(target);
  rmSync(folder, { recursive: true, force: true });
  assemble(target, folder);
  execFileSync('tar', ['-czf', archive, target], { cwd });
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const bytes = sum(files.map(({ parentPath, name }) => statSync(join(parentPath, name)).size));
  console.log(
    `${target}: ${formatBytes(bytes)} in ${files.length} files, and ${formatBytes(statSync(join(cwd, archive)).size)} as ${archive}`,
  );
}
