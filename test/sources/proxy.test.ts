import { afterEach, expect, it, vi } from 'vitest';
import { routesTo } from '../../src-main/sources/proxy.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { KEY, material, startMaterialsProject } from '../support/materials-project.ts';
import { deadHost, startProxy } from '../support/proxy.ts';
import { startService } from '../support/service.ts';

afterEach(() => vi.unstubAllEnvs());

function useEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

const startFiles = () =>
  startService(({ url }) =>
    url.pathname === '/moved.cif'
      ? { status: 302, headers: { Location: 'https://store.example.test/salt.cif' } }
      : { body: rockSaltCif() },
  );
const importing = (address) => startCli(folderWith(), 'import', address, '--dataset', 'set').ended;

it.for(['SSL_CERT_FILE', 'NODE_EXTRA_CA_CERTS'])(
  'downloads through a proxy that inspects TLS, whose authority is in %s',
  async (variable) => {
    const { host, authority, asked } = await startProxy((await startFiles()).address);
    useEnvironment({ HTTPS_PROXY: `http://${host}`, [variable]: authority });
    expect(await importing('https://data.example.test/moved.cif')).toMatchObject({
      code: 0,
      lines: [{ imported: 1 }],
    });
    expect(asked).toEqual(['CONNECT data.example.test:443', 'CONNECT store.example.test:443']);
  },
);

it('fetches from the Materials Project through a proxy with a password, named without a scheme', async () => {
  const { address } = await startMaterialsProject([material(1, 'Na Cl')]);
  const { host, authority } = await startProxy(address, { login: 'me:p@ss' });
  useEnvironment({
    https_proxy: `me:p%40ss@${host}`,
    SSL_CERT_FILE: authority,
    MP_API_KEY: KEY,
    MP_API_ENDPOINT: 'https://api.example.test',
  });
  expect(await cli(folderWith(), 'fetch', '--formula', 'NaCl', '--dataset', 'set')).toMatchObject([
    { imported: 1 },
  ]);
});

it('sends plain HTTP through a proxy without a tunnel', async () => {
  const { host, asked } = await startProxy((await startFiles()).address);
  useEnvironment({ HTTP_PROXY: `http://${host}` });
  expect((await importing('http://data.example.test/salt.cif')).code).toBe(0);
  expect(asked).toEqual(['GET http://data.example.test/salt.cif']);
});

it('names the proxy or the certificate as the cause, and never the password', async () => {
  const { host } = await startProxy((await startFiles()).address, { login: 'me:secret' });
  for (const [proxy, address, cause] of [
    [
      `http://me:secret@${host}`,
      'https://data.example.test/a.cif',
      /cannot be reached securely.*NODE_EXTRA_CA_CERTS/,
    ],
    [
      `http://me:secret@${host}`,
      'https://data.example.test:8443/a.cif',
      /does not connect to data.example.test:8443 \(status 403\)/,
    ],
    [`http://me:secret2@${host}`, 'https://data.example.test/a.cif', /wants a name and a password/],
    [
      `http://me:secret@${await deadHost()}`,
      'https://data.example.test/a.cif',
      /The proxy 127.*which the environment names, cannot be reached/,
    ],
    [`ftp://me:secret@${host}`, 'https://data.example.test/a.cif', /cannot be used; set HTTPS_PROXY/],
  ]) {
    useEnvironment({ HTTPS_PROXY: proxy });
    const { errors } = await importing(address);
    expect(errors).toMatch(cause);
    expect(errors).not.toContain('secret');
  }
});

it('leaves out loopback and what NO_PROXY lists', async () => {
  useEnvironment({ ALL_PROXY: 'http://proxy.example.test:3128', NO_PROXY: '.inside.test' });
  const hostFor = async (address) => (await routesTo(new URL(address)))[0]?.url.host;
  expect(
    await Promise.all(
      ['http://127.0.0.1:8000', 'http://localhost', 'https://a.inside.test', 'https://a.test'].map(hostFor),
    ),
  ).toEqual([undefined, undefined, undefined, 'proxy.example.test:3128']);
});
