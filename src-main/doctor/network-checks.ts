import { getCACertificates } from 'node:tls';
import { UserError } from '../base/errors.ts';
import { counted } from '../base/text.ts';
import { routesTo } from '../sources/proxy.ts';
import { addressOf, PUBLISHED } from '../sources/published.ts';
import { askWeb, OfflineError } from '../sources/web.ts';

const PATIENCE_MS = 15_000;

export function certificates(): string {
  const [ofSystem, extra] = (['system', 'extra'] as const).map((kind) => getCACertificates(kind).length);
  if (process.env.NODE_EXTRA_CA_CERTS && extra === 0)
    throw new UserError('NODE_EXTRA_CA_CERTS names no readable file of certificates');
  return `Node’s own, ${counted(ofSystem, 'authority', 'authorities')} of the system, and ${String(extra)} from NODE_EXTRA_CA_CERTS`;
}

/** Asks for the start of a download. To be offline is no fault, but a proxy that does not work is. */
export async function proxy(): Promise<string> {
  const url = new URL(addressOf(PUBLISHED[0]));
  const [route] = await routesTo(url);
  const way = route === null ? 'none is used' : `${route.url.host}, which ${route.namedBy} names`;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    const response = await askWeb(url.href, { name: url.host, signal, followsRedirects: false });
    await response.body?.cancel();
    if (route !== null && response.status >= 400)
      throw new UserError(`${way}, gives status ${String(response.status)} for ${url.host}`);
    return `${way}; ${url.host} answers with status ${String(response.status)}`;
  } catch (error) {
    if (error instanceof UserError && (route !== null || !(error instanceof OfflineError))) throw error;
    if (route !== null) throw new UserError(`${way}, gives no answer from ${url.host}`);
    return `${way}; ${url.host} cannot be reached, so only downloading and fetching will fail`;
  }
}
