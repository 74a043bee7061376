// What others published and Latticework downloads, and where it is kept. docs/downloads.md describes it for users.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NotFoundError, quote } from '../base/errors.ts';
import { MATERIALS_PROJECT } from '../stability/hull-trust.ts';
import { downloadsFolder } from '../system/installation.ts';

export interface Published {
  readonly name: string;
  readonly kind: 'potential' | 'reference';
  readonly title: string;
  /** A verdict at its best needs the recommended ones. */
  readonly recommended: boolean;
  /** The publisher's name for the file. */
  readonly file: string;
  /** Null where it is not known. */
  readonly bytes: number | null;
  readonly licence: string;
  readonly citation: string;
  readonly url: string;
  /** As the publisher's file has it, in hexadecimal. */
  readonly hash: { readonly algorithm: 'sha256' | 'md5'; readonly digest: string };
}

const NEQUIX_PAPER = 'Koker, Kotak and Smidt, arXiv:2508.16067';
const OAM_PAPERS = `${NEQUIX_PAPER}; Koker, Gangan, Kotak, Marian and Smidt, arXiv:2601.07742`;
const OAM_COMMIT = '9c852a9c4cce69ae5e75bc5a2cf670be21ff8c28';

function nequix(name: string, commit: string): Pick<Published, 'name' | 'kind' | 'file' | 'licence' | 'url'> {
  const file = `${name}.nqx`;
  const url = `https://github.com/atomicarchitects/nequix/raw/${commit}/models/${file}`;
  return { name, kind: 'potential', file, licence: 'MIT', url };
}

export const PUBLISHED: readonly Published[] = [
  {
    ...nequix('nequix-oam-1', OAM_COMMIT),
    title: 'The Nequix potential, trained on OMat24, sAlex and MPtrj',
    recommended: true,
    bytes: 2_869_928,
    citation: OAM_PAPERS,
    hash: { algorithm: 'sha256', digest: '6a43475eaeb32a7a049f36c1306d78aa1e7a17e8af37aeda7901c8fec0ca845c' },
  },
  {
    ...nequix('nequix-mp-1', '7c2854de8e754b1a60274c7d9d2e014989ed632e'),
    title: 'The Nequix potential, trained on MPtrj alone',
    recommended: false,
    bytes: 2_842_366,
    citation: NEQUIX_PAPER,
    hash: { algorithm: 'sha256', digest: '1647af8e627e1afa11e2bfadeab0797326513a521afd7dd01606a96f56783eee' },
  },
  {
    ...nequix('nequix-oam-1-pft', OAM_COMMIT),
    title: 'The Nequix potential, tuned for phonons',
    recommended: false,
    bytes: 2_842_066,
    citation: OAM_PAPERS,
    hash: { algorithm: 'sha256', digest: '4ce693d68886512aab50c84ea2400efd68163e11155f7c7babe98e695177e809' },
  },
  {
    name: MATERIALS_PROJECT,
    kind: 'reference',
    title: 'The Materials Project’s formation energies of January 2023, for the hull',
    recommended: true,
    file: '2025-02-01-mp-energies.csv.gz',
    bytes: null,
    licence: 'CC BY 4.0',
    citation:
      'Jain et al., APL Mater. 1, 011002 (2013); Riebesell et al., Matbench Discovery, arXiv:2308.14920',
    // Figshare's web addresses refuse programs; its API does not.
    url: 'https://api.figshare.com/v2/file/download/52080797',
    hash: { algorithm: 'md5', digest: '7eb0c49fc169ba92783f2f6d0d19d741' },
  },
];

export function publishedNamed(name: string): Published {
  const found = PUBLISHED.find((published) => published.name === name);
  if (found !== undefined) return found;
  const names = PUBLISHED.map((published) => published.name).join(', ');
  throw new NotFoundError(`There is no download ${quote(name)}; there are ${names}.`);
}

/** The mirror's, if one is set. */
export function addressOf({ url, file }: Pick<Published, 'url' | 'file'>): string {
  const mirror = process.env.LATTICEWORK_MIRROR ?? '';
  return mirror === '' ? url : `${mirror.replace(/\/+$/, '')}/${file}`;
}

/** Only a file with the listed hash gets this name. */
export function listedPath({ file }: Published): string {
  return join(downloadsFolder(), file);
}

/** For a table that the user gave in place of the listed one. It may be in any format, so it has no ending. */
export function unlistedPath({ name }: Published): string {
  return join(downloadsFolder(), `${name}-unlisted`);
}

/** The file, if `name` names a download and it is on this machine. */
export function downloadedPath(name: string): string | undefined {
  return PUBLISHED.filter((published) => published.name === name)
    .flatMap((published) => [listedPath(published), unlistedPath(published)])
    .find((path) => existsSync(path));
}
