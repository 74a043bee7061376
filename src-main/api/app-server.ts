import type { Workbench } from '../workbench/workbench.ts';
import { appPages, appRoutes } from './app.ts';
import { type Listening, type ServerOptions, startService } from './server.ts';
import { ServiceSwitch } from './service/service-switch.ts';

/** Any port, because a tunnel to a remote machine may arrive from another one. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

function refuse(error: string): Response {
  return Response.json({ error }, { status: 403 });
}

/**
 * The API reads the user's files, and every page in their browser can send requests to loopback. A page that points
 * its own name at this machine fails on Host; any other page fails on Origin; another program lacks the token.
 */
function refusal(request: Request): Response | undefined {
  const host = request.headers.get('host') ?? '';
  if (!LOOPBACK_HOST.test(host)) return refuse('This server answers only to a loopback address.');
  if (![null, `http://${host}`].includes(request.headers.get('origin')))
    return refuse('Other web pages may not call this server.');
  return undefined;
}

/** The app and the prediction service, on loopback. `url` opens the app, token included. `window` describes the desktop app's. */
export async function startServer(
  workbench: Workbench,
  options: Omit<ServerOptions, 'host'>,
  window?: string,
): Promise<Listening & { url: string }> {
  const serviceSwitch = new ServiceSwitch();
  const server = await startService(options, {
    routes: appRoutes(workbench, serviceSwitch, window),
    pages: appPages(),
    refusal,
  });
  return {
    ...server,
    url: `${server.address}/?token=${encodeURIComponent(server.token)}`,
    async close() {
      await Promise.all([serviceSwitch.turnOff(), server.close()]);
    },
  };
}
