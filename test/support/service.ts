import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { sharedPath } from './shared.ts';

export function recording(name) {
  return JSON.parse(readFileSync(sharedPath('services', 'replies', `${name}.json`), 'utf8'));
}

/** A fault that a client may ask about again at once. */
export function passing(status) {
  return { status, headers: { 'Retry-After': '0' }, body: '<html>Bad day</html>' };
}

export const CUT = { cut: true };

/**
 * A server on loopback. `answer` gives { status, headers, body } for a request. Each request first takes the next of
 * `faults`, and is answered by that instead unless it is null.
 */
export async function startService(answer) {
  const [requests, faults] = [[], []];
  const server = createServer(async (incoming, response) => {
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    const form = Object.fromEntries(new URLSearchParams(await text(incoming)));
    const request = { url, query: Object.fromEntries(url.searchParams), form, headers: incoming.headers };
    requests.push(request);
    const { status = 200, headers, body = '', cut, hang, stall } = faults.shift() ?? answer(request);
    if (hang) return;
    response.writeHead(status, { ...(cut && { 'Content-Length': 1000 }), ...headers });
    if (cut) response.write(body || '{"data": [', () => response.destroy());
    else if (stall) response.write(body);
    else response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close().closeAllConnections();
  };
  server.unref();
  return { address: `http://127.0.0.1:${server.address().port}`, requests, faults, close };
}
