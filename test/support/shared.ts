import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(
  process.env.LATTICEWORK_SHARED ?? join(import.meta.dirname, '..', '..', '..', 'shared'),
);

/** Real data and peers, which are not part of the project. */
export const hasShared: boolean = existsSync(join(folder, 'data'));

export const NO_SHARED = 'the shared data is missing; set LATTICEWORK_SHARED to its folder';

if (!hasShared && process.env.LATTICEWORK_REQUIRE_SHARED === '1')
  throw new Error(`With LATTICEWORK_REQUIRE_SHARED it is a failure that ${NO_SHARED}.`);

export function sharedPath(...parts: string[]): string {
  return join(folder, ...parts);
}

export function potentialPath(name = 'nequix-oam-1'): string {
  return sharedPath('data', 'potentials', `${name}.nqx`);
}

/** The lowest formation energy of each of the Materials Project's compositions. */
export const WHOLE_HULL = sharedPath('data', 'convex-hull', 'mp-assembled.csv.gz');
