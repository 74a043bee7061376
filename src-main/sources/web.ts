// The one way out to the web: through the user's proxy, and trusting what the system trusts.
import tls from 'node:tls';
import type { Dispatcher, Response } from 'undici';
import { errorCode, UserError } from '../base/errors.ts';
import { productVersion } from '../system/installation.ts';
import { type ProxyChoice, routesTo } from './proxy.ts';

export type WebResponse = Response;

export interface WebRequest {
  /** For messages, as the subject of a sentence. */
  readonly name: string;
  readonly signal: AbortSignal;
  readonly headers?: Readonly<Record<string, string>>;
  /** With a form it is a POST. */
  readonly form?: Readonly<Record<string, string>>;
  /** False where the headers hold a secret that no other server may get. */
  readonly followsRedirects?: boolean;
}

/** No connection could be made, to the server or to the proxy. */
export class OfflineError extends UserError {}

const OFFLINE_CODES =
  /^(?:ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH|ECONNREFUSED|UND_ERR_CONNECT_TIMEOUT)$/;
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;

const dispatchers = new Map<string, Dispatcher>();

async function dispatcherFor(proxy: ProxyChoice | null): Promise<Dispatcher> {
  const { Agent, ProxyAgent } = await import('undici');
  // An institute that inspects TLS has put its own authority among the system's, which Node leaves out unless told.
  if (dispatchers.size === 0)
    tls.setDefaultCACertificates([...tls.getCACertificates('default'), ...tls.getCACertificates('system')]);
  const uri = proxy?.url.href ?? '';
  // Proxies often allow a tunnel to port 443 only, so plain HTTP goes without one.
  const dispatcher =
    dispatchers.get(uri) ?? (proxy ? new ProxyAgent({ uri, proxyTunnel: false }) : new Agent());
  dispatchers.set(uri, dispatcher);
  return dispatcher;
}

function causesOf(error: unknown): Error[] {
  return error instanceof Error ? [error, ...causesOf(error.cause)] : [];
}

/** Undefined for a fault that may pass, such as a cut connection. */
function explained(error: unknown, name: string, proxy: ProxyChoice | null): UserError | undefined {
  const causes = causesOf(error);
  const codeLike = (pattern: RegExp): string | undefined =>
    causes.map(errorCode).find((code) => pattern.test(code ?? ''));
  const insecure = codeLike(/CERT|SSL|TLS|SIGNATURE/);
  if (insecure !== undefined)
    return new UserError(
      `${name} cannot be reached securely (${insecure}); if a proxy inspects connections, add its certificate to the system’s, or name the file in NODE_EXTRA_CA_CERTS.`,
    );
  const isOffline = codeLike(OFFLINE_CODES) !== undefined;
  if (proxy === null)
    return isOffline
      ? new OfflineError(
          `${name} cannot be reached; check that this computer is online. If it needs a proxy, set HTTPS_PROXY.`,
        )
      : undefined;
  const subject = `The proxy ${proxy.url.host}, which ${proxy.namedBy} names,`;
  if (isOffline) return new OfflineError(`${subject} cannot be reached.`);
  const status = /Proxy (?:response|Authentication Required) \((\d+)\)/.exec(
    causes.map(({ message }) => message).join(),
  )?.[1];
  if (status === '407')
    return new UserError(
      `${subject} wants a name and a password; give them in HTTPS_PROXY, as in http://name:password@${proxy.url.host}.`,
    );
  return status === undefined
    ? undefined
    : new UserError(`${subject} does not connect to ${name} (status ${status}).`);
}

async function askOnce(url: URL, { name, signal, headers, form }: WebRequest): Promise<WebResponse> {
  const { fetch } = await import('undici');
  let failure: unknown;
  for (const proxy of await routesTo(url)) {
    try {
      return await fetch(url, {
        method: form === undefined ? 'GET' : 'POST',
        body: form && new URLSearchParams(form),
        headers: { 'User-Agent': `Latticework/${productVersion()}`, ...headers },
        redirect: 'manual',
        dispatcher: await dispatcherFor(proxy),
        signal,
      });
    } catch (error) {
      const fault = explained(error, name, proxy) ?? error;
      if (!(fault instanceof OfflineError)) throw fault;
      failure ??= fault;
    }
  }
  throw failure;
}

/** Redirects are followed here, because each host may have a proxy of its own. Throws a `UserError` if asking again cannot help. */
export async function askWeb(address: string, request: WebRequest): Promise<WebResponse> {
  let [url, { form }] = [new URL(address), request];
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const response = await askOnce(url, { ...request, form });
    const location = response.headers.get('location');
    if (request.followsRedirects === false || location === null || !REDIRECTS.includes(response.status))
      return response;
    await response.body?.cancel();
    const next = URL.parse(location, url.href);
    if (next === null || !/^https?:$/.test(next.protocol))
      throw new UserError(`${request.name} redirects to something other than a web address.`);
    [url, form] = [next, response.status >= 307 ? form : undefined];
  }
  throw new UserError(`${request.name} keeps redirecting.`);
}
