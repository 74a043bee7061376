// Which proxy an address goes through.
import { getProxyForUrl } from 'proxy-from-env';
import { UserError } from '../base/errors.ts';

export interface ProxyChoice {
  readonly url: URL;
  readonly namedBy: 'the environment' | 'the system';
}

/** Answers as a proxy script does, such as "PROXY cache.example:3128; DIRECT". */
export type SystemProxy = (address: string) => Promise<string>;

let ofSystem: SystemProxy | undefined;

/** Only the desktop app can ask the system, and with it the system's proxy script. */
export function useSystemProxy(resolve: SystemProxy): void {
  ofSystem = resolve;
}

export function systemProxy(address: string): Promise<string> {
  return ofSystem?.(address) ?? Promise.resolve('DIRECT');
}

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

const SCHEMES: Partial<Record<string, string>> = { PROXY: 'http', HTTPS: 'https', SOCKS5: 'socks5' };

function ofEnvironment(target: URL): string {
  // A proxy without a scheme would be given the target's, but is meant as plain HTTP.
  const found = getProxyForUrl(target.href);
  const bare = found.split('://').at(1);
  return bare !== undefined && Object.values(process.env).includes(bare) ? `http://${bare}` : found;
}

function parsed(text: string, namedBy: ProxyChoice['namedBy']): ProxyChoice {
  const url = URL.parse(text.replace(/^socks5h:/, 'socks5:'));
  // The text is not quoted, because it may hold a password.
  if (url === null || !Object.values(SCHEMES).includes(url.protocol.slice(0, -1)))
    throw new UserError(
      `The proxy that ${namedBy} names cannot be used; set HTTPS_PROXY to an address such as http://proxy.example:3128.`,
    );
  return { url, namedBy };
}

/** The ways to try in turn, where null is a direct connection. The environment comes before the system, as in a terminal. */
export async function routesTo(target: URL): Promise<(ProxyChoice | null)[]> {
  if (LOOPBACK.test(target.hostname)) return [null];
  const named = ofEnvironment(target);
  if (named !== '') return [parsed(named, 'the environment')];
  // A proxy script is no place for a query, which may hold a secret.
  const answer = await systemProxy(`${target.origin}/`);
  const routes = answer.split(';').flatMap((choice) => {
    const [kind, host] = choice.trim().split(/\s+/);
    if (kind === 'DIRECT') return [null];
    return SCHEMES[kind] === undefined ? [] : [parsed(`${SCHEMES[kind]}://${host}`, 'the system')];
  });
  return routes.length > 0 ? routes : [parsed(answer, 'the system')];
}
