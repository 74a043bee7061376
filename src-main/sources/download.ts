import { rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote, UserError } from '../base/errors.ts';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import type { ShareListener } from '../formats/records.ts';
import { requestedWait } from './service-client.ts';
import { askWeb, type WebResponse } from './web.ts';

export interface PublicDataset {
  readonly name: string;
  readonly about: string;
  readonly url: string;
}

const CDVAE = 'https://raw.githubusercontent.com/txie-93/cdvae/main/data';
const MATBENCH = 'https://ml.materialsproject.org/projects';

export const PUBLIC_DATASETS: readonly PublicDataset[] = [
  {
    name: 'mp-20',
    about: 'Materials Project crystals of up to 20 atoms: formation energy, hull and gap (Xie et al. 2022)',
    url: `${CDVAE}/mp_20/train.csv`,
  },
  {
    name: 'perov-5',
    about: 'Cubic perovskites: heat of formation and gaps (Castelli et al. 2012)',
    url: `${CDVAE}/perov_5/train.csv`,
  },
  {
    name: 'carbon-24',
    about: 'Carbon allotropes at 10 GPa: energy (Pickard 2020)',
    url: `${CDVAE}/carbon_24/train.csv`,
  },
  {
    name: 'matbench-phonons',
    about: 'The highest optical phonon peak (Petretto et al. 2018; Dunn et al. 2020)',
    url: `${MATBENCH}/matbench_phonons.json.gz`,
  },
  {
    name: 'matbench-dielectric',
    about: 'Refractive index (Petousis et al. 2017; Dunn et al. 2020)',
    url: `${MATBENCH}/matbench_dielectric.json.gz`,
  },
];

const ATTEMPTS = 4;

export function isAddress(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** Without its query and password, which may be secrets, and with the ending that tells the format last. */
export function nameOfAddress(address: string): string {
  const url = URL.parse(address);
  if (url === null || !isAddress(address))
    throw new UserError(`${quote(address)} is not an address that begins with http:// or https://.`);
  if (url.password !== '' || url.username !== '')
    throw new UserError('An address with a password is not fetched; download the file and import that.');
  return url.host + url.pathname;
}

/** Where in the file an answer begins. A server that ignores a request for a range sends it all. */
function firstByteOf({ status, headers }: WebResponse): number {
  return status === 206 ? Number(/^bytes (\d+)-/.exec(headers.get('content-range') ?? '')?.[1]) : 0;
}

async function save(
  response: WebResponse,
  path: string,
  host: string,
  onShare: ShareListener,
): Promise<void> {
  let received = firstByteOf(response);
  const length = received + Number(response.headers.get('content-length') ?? Infinity);
  const tooLarge = new UserError(`The file at ${host} is larger than 2 GB.`);
  if (length > MAX_FILE_BYTES && Number.isFinite(length)) throw tooLarge;
  if (response.headers.get('content-type')?.startsWith('text/html') === true)
    throw new UserError(
      `${host} sent a web page, not a file; use the address of the raw file or of its download.`,
    );
  const file = await open(path, received > 0 ? 'a' : 'w');
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((received += chunk.length) > MAX_FILE_BYTES) throw tooLarge;
      await file.appendFile(chunk);
      onShare(Math.min(1, received / length));
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/**
 * Tries again after a cut connection or a passing fault. With `resume` it asks only for what the file at `path` lacks;
 * the caller must then check the whole, since the server's file may have changed in between.
 */
export async function download(
  address: string,
  path: string,
  signal: AbortSignal,
  onShare: ShareListener,
  { resume = false } = {},
): Promise<void> {
  const { host } = new URL(address);
  for (let attempt = 1; ; attempt++) {
    let [fault, waitMs] = ['keeps cutting the connection', 500 * 2 ** attempt];
    try {
      const kept = resume ? (statSync(path, { throwIfNoEntry: false })?.size ?? 0) : 0;
      const headers = kept > 0 ? { Range: `bytes=${String(kept)}-` } : undefined;
      const response = await askWeb(address, { name: host, headers, signal });
      // 202 is a promise of a file, without one.
      if (response.ok && response.status !== 202 && [0, kept].includes(firstByteOf(response))) {
        await save(response, path, host, onShare);
        return;
      }
      await response.body?.cancel();
      // There is nothing beyond what is kept.
      if (response.status === 416 && kept > 0) return;
      // Another range than the one asked for is of no use, so the next attempt asks for the whole.
      if (response.status === 206) rmSync(path, { force: true });
      [fault, waitMs] = [
        `answered with status ${String(response.status)}`,
        requestedWait(response) ?? waitMs,
      ];
      if (!response.ok && response.status < 500 && response.status !== 429)
        throw new UserError(`${host} ${fault}; check the address.`);
    } catch (error) {
      const isOfDisk = error instanceof Error && 'syscall' in error;
      if (error instanceof UserError || signal.aborted || isOfDisk) throw error;
    }
    if (attempt === ATTEMPTS || waitMs > 120_000) throw new UserError(`${host} ${fault}; try again later.`);
    await sleep(waitMs, undefined, { signal });
  }
}
