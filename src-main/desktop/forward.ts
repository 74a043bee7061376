import { type IncomingMessage, request as send } from 'node:http';
import { Readable } from 'node:stream';
import type { ReadableStream as NodeStream } from 'node:stream/web';
import type { AppAddress } from './app-protocol.ts';

/** They are about one connection, and Chromium makes its own. */
const HOP_HEADERS = ['connection', 'keep-alive', 'transfer-encoding'];

function responseOf(incoming: IncomingMessage): Response {
  const headers = Object.entries(incoming.headers).flatMap(([name, value]): [string, string][] =>
    HOP_HEADERS.includes(name) ? [] : [[name, String(value)]],
  );
  // A page that stops reading closes the connection, and that ends the work behind it.
  return new Response(Readable.toWeb(incoming) as ReadableStream, { status: incoming.statusCode, headers });
}

/** Hands a request of the window to the workbench, with the token that the page never sees. `fetch` would give up on a quiet stream. */
export function forward(request: Request, { address, token }: AppAddress): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  const type = request.headers.get('content-type');
  return new Promise((resolve, reject) => {
    const outgoing = send(
      address + pathname + search,
      {
        method: request.method,
        headers: {
          authorization: `Bearer ${token}`,
          ...(type !== null && { 'content-type': type }),
          // Node would send a DELETE's body without saying so.
          ...(request.body !== null && { 'transfer-encoding': 'chunked' }),
        },
        agent: false,
      },
      (incoming) => {
        resolve(responseOf(incoming));
      },
    ).on('error', reject);
    if (request.body === null) outgoing.end();
    else
      Readable.fromWeb(request.body as NodeStream)
        .on('error', (error) => outgoing.destroy(error))
        .pipe(outgoing);
  });
}
