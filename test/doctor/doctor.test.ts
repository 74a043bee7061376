import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { redact } from '../../src-main/doctor/redact.ts';
import { startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { deadHost } from '../support/proxy.ts';

afterEach(() => vi.unstubAllEnvs());

it('names each fault, goes on after it, and gives away no password or path', async () => {
  const workspace = join(
    folderWith({ 'secret project/catalogue.sqlite': 'no database, but long enough to be read as one' }),
    'secret project',
  );
  vi.stubEnv('HTTPS_PROXY', `http://me:secret@${await deadHost()}`);
  vi.stubEnv('LATTICEWORK_MIRROR', 'https://mirror.example.test');
  vi.stubEnv('NODE_EXTRA_CA_CERTS', join(workspace, 'absent.pem'));
  const { code, lines, errors } = await startCli(workspace, 'doctor').ended;
  expect([code, errors]).toEqual([
    1,
    expect.stringMatching(/These checks failed: workspace, certificates, proxy\.\n$/),
  ]);
  expect(lines.filter(({ ok }) => ok).map(({ name }) => name)).toEqual([
    'runtime',
    'kernels',
    'sqlite',
    'lmdb',
    'disk',
    'cuda',
    'webgpu',
    'cpu',
    'downloads',
  ]);
  expect(lines.find(({ name }) => name === 'workspace').detail).toMatch(/<workspace>.*not a database/);
  expect(JSON.stringify(lines)).not.toMatch(/secret|latticework-test/);
});

it.for([
  [`permission denied (${join(homedir(), 'my ideas', 'a.cif')})`, 'permission denied (<path>)'],
  ["Cannot find module '/data/group x/lib.node' from here", "Cannot find module '<path>' from here"],
  [String.raw`C:\Users\Some One\x.dll: not found`, '<path>: not found'],
  ['http://me:pw@proxy.test:3128/ refused key kkkk', 'http://proxy.test:3128/ refused key <secret>'],
  ['@tensorflow/tfjs-node-gpu gives 5 eV/atom', '@tensorflow/tfjs-node-gpu gives 5 eV/atom'],
])('redacts %s', ([text, expected]) => {
  vi.stubEnv('MP_API_KEY', 'kkkk');
  expect(redact(text, '/nowhere')).toBe(expected);
});
