import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { readPotentialFile } from '../../potential/potential-file.ts';
import { downloadedPath, PUBLISHED } from '../../sources/published.ts';
import { BUNDLED } from '../../system/installation.ts';
import { isFile } from './known-phases.ts';

/** The best for the hull first. */
export const POTENTIAL_NAMES = ['nequix-oam-1', 'nequix-oam-1-pft', 'nequix-mp-1'];

export interface PotentialChoice {
  readonly path: string;
  /** For the user. */
  readonly name: string;
  /** The download that it equals, going by its hash. */
  readonly published?: string;
}

/** Their names, the best first. */
export function downloadedPotentials(): string[] {
  return POTENTIAL_NAMES.filter((name) => downloadedPath(name) !== undefined);
}

/** A file, the name of a download, or by default the best download on this computer. */
export function choosePotential(asked = downloadedPotentials().at(0) ?? POTENTIAL_NAMES[0]): PotentialChoice {
  if (POTENTIAL_NAMES.includes(asked) && !isFile(asked)) {
    const path = downloadedPath(asked);
    if (path !== undefined) return { path, name: asked, published: asked };
    throw new UserError(
      `The potential ${asked} is not on this computer; get it in Settings or with "latticework download ${asked}", or name a file with --potential.`,
    );
  }
  if ((asked === BUNDLED || /^\d+$/.test(asked)) && !isFile(asked))
    throw new UserError(
      `${asked === BUNDLED ? 'The bundled model' : `Run ${asked}`} is not a potential, since it gives no forces; name a .nqx file or a download, such as ${POTENTIAL_NAMES[0]}.`,
    );
  const digest = createHash('sha256').update(readPotentialFile(asked).bytes).digest('hex');
  const published = PUBLISHED.find(({ hash }) => hash.digest === digest)?.name;
  return { path: asked, name: published ?? basename(asked), published };
}
