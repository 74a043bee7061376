// An institute's proxy on loopback. It opens every tunnel to itself, and shows a certificate of its own authority.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { folderWith } from './files.ts';

/** The names under .test that it signs for. No other server can have them. */
function certificate() {
  const cwd = folderWith();
  const make = (name, ...more) =>
    execFileSync(
      'openssl',
      [
        'req',
        '-x509',
        '-newkey',
        'ec',
        '-pkeyopt',
        'ec_paramgen_curve:P-256',
        '-nodes',
        '-subj',
        `/CN=${name}`,
        '-keyout',
        `${name}.key`,
        '-out',
        `${name}.pem`,
        ...more,
      ],
      { cwd, stdio: 'ignore' },
    );
  make('authority');
  make(
    'host',
    '-CA',
    'authority.pem',
    '-CAkey',
    'authority.key',
    '-addext',
    'subjectAltName=DNS:*.example.test',
    '-addext',
    'basicConstraints=CA:FALSE',
  );
  return {
    authority: join(cwd, 'authority.pem'),
    key: readFileSync(join(cwd, 'host.key')),
    cert: readFileSync(join(cwd, 'host.pem')),
  };
}

/** Whatever passes through goes to the loopback server at `upstream`. With a `login`, such as "name:password", it asks for that. */
export async function startProxy(upstream, { login } = {}) {
  const { authority, ...identity } = certificate();
  const asked = [];
  const isAllowed = ({ headers }) =>
    login === undefined || headers['proxy-authorization'] === `Basic ${btoa(login)}`;
  const passOn = (incoming, response) => {
    const { pathname, search } = new URL(incoming.url, upstream);
    const { method, headers } = incoming;
    incoming.pipe(
      request(upstream + pathname + search, { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      ),
    );
  };
  const inside = createSecureServer(identity, passOn);
  const server = createServer((incoming, response) => {
    asked.push(`${incoming.method} ${incoming.url}`);
    if (isAllowed(incoming)) passOn(incoming, response);
    else response.writeHead(407).end();
  }).on('connect', (incoming, socket) => {
    asked.push(`CONNECT ${incoming.url}`);
    socket.on('error', () => undefined);
    // As Squid does by default, it tunnels to port 443 only.
    const status = !isAllowed(incoming) ? 407 : /\.example\.test:443$/.test(incoming.url) ? 200 : 403;
    socket.write(`HTTP/1.1 ${status} Proxy\r\n\r\n`);
    if (status === 200) inside.emit('connection', socket);
    else socket.end();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { host: `127.0.0.1:${server.address().port}`, authority, asked };
}

/** Of a server that has stopped. */
export async function deadHost() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  await once(server.close(), 'close');
  return host;
}
