import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, quote, UserError } from '../base/errors.ts';
import { MAX_FILE_BYTES } from '../formats/limits.ts';
import type { ShareListener } from '../formats/records.ts';
import { offlineError, requestedWait, userAgent } from './service-client.ts';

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

async function save(response: Response, path: string, host: string, onShare: ShareListener): Promise<void> {
  const length = Number(response.headers.get('content-length') ?? Infinity);
  const tooLarge = new UserError(`The file at ${host} is larger than 2 GB.`);
  if (length > MAX_FILE_BYTES && Number.isFinite(length)) throw tooLarge;
  if (response.headers.get('content-type')?.startsWith('text/html') === true)
    throw new UserError(
      `${host} sent a web page, not a file; use the address of the raw file or of its download.`,
    );
  async function* counted(): AsyncGenerator<Uint8Array> {
    let received = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((received += chunk.length) > MAX_FILE_BYTES) throw tooLarge;
      onShare(Math.min(1, received / length));
      yield chunk;
    }
  }
  await pipeline(counted(), createWriteStream(path));
}

/** Begins again after a cut connection or a passing fault. */
export async function download(
  address: string,
  path: string,
  signal: AbortSignal,
  onShare: ShareListener,
): Promise<void> {
  const { host } = new URL(address);
  for (let attempt = 1; ; attempt++) {
    let [fault, waitMs] = ['keeps cutting the connection', 500 * 2 ** attempt];
    try {
      const response = await fetch(address, { headers: { 'User-Agent': userAgent() }, signal });
      if (response.ok) {
        await save(response, path, host, onShare);
        return;
      }
      await response.body?.cancel();
      [fault, waitMs] = [
        `answered with status ${String(response.status)}`,
        requestedWait(response) ?? waitMs,
      ];
      if (response.status < 500 && response.status !== 429)
        throw new UserError(`${host} ${fault}; check the address.`);
    } catch (error) {
      if (error instanceof UserError || signal.aborted || errorCode(error) === 'ENOSPC') throw error;
      const offline = offlineError(host, error);
      if (offline !== undefined) throw offline;
    }
    if (attempt === ATTEMPTS || waitMs > 120_000) throw new UserError(`${host} ${fault}; try again later.`);
    await sleep(waitMs, undefined, { signal });
  }
}
