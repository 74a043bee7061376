import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runOrExit } from './commands.ts';

export function onPath(name: string): string[] {
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
}

/** False where Debian's packages cannot be installed. */
export function installFromDebian(...packages: string[]): boolean {
  if (process.getuid?.() !== 0 || !onPath('apt-get').some((path) => existsSync(path))) return false;
  runOrExit(
    `apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends ${packages.join(' ')} > /dev/null`,
  );
  return true;
}
