import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { errorCode, UserError } from '../base/errors.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { createApp } from './app.ts';

export interface RunningServer {
  /** Opens the app, token included. */
  readonly url: string;
  readonly token: string;
  close(): Promise<void>;
}

/** Any port, because a tunnel to a remote machine may arrive from another one. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

function refuse(status: number, error: string): Response {
  return Response.json({ error }, { status });
}

/**
 * The API reads the user's files, and every page in their browser can send requests to loopback. A page that points
 * its own name at this machine fails on Host; any other page fails on Origin; another program lacks the token.
 */
function refusal(request: Request): Response | undefined {
  const host = request.headers.get('host') ?? '';
  if (!LOOPBACK_HOST.test(host)) return refuse(403, 'This server answers only to a loopback address.');
  if (![null, `http://${host}`].includes(request.headers.get('origin')))
    return refuse(403, 'Other web pages may not call this server.');
  return undefined;
}

function hasToken(request: Request, token: string): boolean {
  const [offered, expected] = [
    Buffer.from(request.headers.get('authorization') ?? ''),
    Buffer.from(`Bearer ${token}`),
  ];
  return offered.length === expected.length && timingSafeEqual(offered, expected);
}

export async function startServer(workbench: Workbench, port: number): Promise<RunningServer> {
  if (!Number.isInteger(port) || port < 0 || port > 65535)
    throw new UserError('The port must be a whole number up to 65535.');
  const token = randomBytes(24).toString('base64url');
  const app = createApp(workbench, (request) => hasToken(request, token));
  const listener = getRequestListener((request) => refusal(request) ?? app.fetch(request));
  const server = createServer((request, response) => void listener(request, response));
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw errorCode(error) === 'EADDRINUSE'
      ? new UserError(`Port ${String(port)} is in use; choose another.`)
      : error;
  }
  return {
    url: `http://127.0.0.1:${String((server.address() as AddressInfo).port)}/?token=${token}`,
    token,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
