import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { startService } from '../../src-main/api/server.ts';
import { SCHEMAS } from '../../src-main/api/service/open-api.ts';
import { ROOT } from '../../scripts/commands.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';

const SALT = {
  '@class': 'Structure',
  lattice: {
    matrix: [
      [0, 2.82, 2.82],
      [2.82, 0, 2.82],
      [2.82, 2.82, 0],
    ],
  },
  sites: ['Na', 'Cl'].map((element, site) => ({
    species: [{ element, occu: 1 }],
    abc: [site / 2, site / 2, site / 2],
  })),
};

let service;
beforeAll(
  async () => void (service = await startService({ port: 0, limits: { bodyBytes: 20_000, queue: 4 } })),
);
afterAll(() => service.close());

async function call(path, body, headers = { Authorization: `Bearer ${service.token}` }) {
  const response = await fetch(`${service.address}/api/v1${path}`, {
    method: body === undefined ? 'GET' : 'POST',
    body,
    headers,
    duplex: 'half',
  });
  return {
    status: response.status,
    headers: response.headers,
    ...(await response.json().then((json) => ({ json }))),
  };
}

const energyOf = ({ predictions }) => predictions.formation_energy_per_atom;

it('takes a file from a form, and names what is wrong with a body that curl has spoiled', async () => {
  const [text, form] = [rockSaltCif(), new FormData()];
  form.append('note', 'ignored');
  form.append('file', new Blob([text]), 'salt.cif');
  const [bare, inForm] = [await call('/predict', text), await call('/predict', form)];
  expect([inForm.status, inForm.json]).toEqual([200, bare.json]);
  form.append('file', new Blob([text]), 'again.cif');
  expect(await call('/predict', form)).toMatchObject({
    status: 400,
    json: { error: expect.stringMatching(/one file/) },
  });
  expect((await call('/predict', text.replaceAll('\n', ''))).json.error).toMatch(/line breaks/);
});

it('predicts CIF text and pymatgen JSON as the command line does, with intervals', async () => {
  const [expected] = await cli(
    folderWith(),
    'predict',
    join(folderWith({ 'salt.cif': rockSaltCif() }), 'salt.cif'),
  );
  for (const body of [
    rockSaltCif(),
    JSON.stringify({ cif: rockSaltCif() }),
    JSON.stringify(SALT),
    JSON.stringify({ structure: SALT }),
    JSON.stringify([SALT, SALT]),
  ]) {
    const { json } = await call('/predict', body);
    for (const result of SCHEMAS.Results.parse(json).results) {
      expect(energyOf(result).value).toBeCloseTo(energyOf(expected).value, 4);
      expect(energyOf(result).interval[0]).toBeCloseTo(energyOf(expected).interval[0], 4);
    }
  }
});

it('needs the token for all but health, and offers no workspace', async () => {
  expect(SCHEMAS.Health.parse((await call('/health', undefined, {})).json).status).toBe('ok');
  for (const [path, body] of [
    ['/predict', 'x'],
    ['/predictions', 'x'],
    ['/predictions/1'],
    ['/openapi.json'],
    ['/docs'],
    ['/docs?token=wrong'],
    [`/openapi.json?token=${service.token}`],
  ])
    expect([path, (await call(path, body, { Authorization: 'Bearer wrong' })).status]).toEqual([path, 401]);
  expect((await call('/datasets')).status).toBe(404);
  await expect(startService({ port: 0, token: 'short' })).rejects.toThrow(/at least 16/);
});

it('names what is wrong with a body, and refuses a large one however it is sent', async () => {
  expect(await call('/predict', '')).toMatchObject({
    status: 400,
    json: { error: expect.stringMatching(/empty/) },
  });
  expect(await call('/predict', rockSaltCif({ cation: 'Qq' }))).toMatchObject({
    status: 400,
    json: { error: expect.stringMatching(/line \d+.*Qq/) },
  });
  const { json } = await call('/predict', JSON.stringify([SALT, { ...SALT, sites: [] }]));
  expect(json.results.map(({ error }) => typeof error)).toEqual(['undefined', 'string']);
  const large = '#'.repeat(30_000);
  for (const body of [large, new Blob([large]).stream()])
    expect((await call('/predictions', body)).status).toBe(413);
});

it('answers every one of a crowd with its own result or with 429', async () => {
  const cations = Array.from({ length: 40 }, (_, index) => ['Li', 'Na', 'K', 'Rb'][index % 4]);
  const replies = await Promise.all(cations.map((cation) => call('/predictions', rockSaltCif({ cation }))));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([202, 429]));
  for (const [index, { status, json, headers }] of replies.entries()) {
    if (status === 429) expect(headers.get('retry-after')).toBe('1');
    else
      await vi.waitFor(async () => {
        const job = SCHEMAS.Job.parse((await call(`/predictions/${json.id}`)).json);
        expect(job).toMatchObject({ status: 'done', results: [{ formula: `${cations[index]}Cl` }] });
      }, 30_000);
  }
  expect((await call('/predictions/unknown')).status).toBe(404);
});

it('describes itself in a page that loads nothing', async () => {
  const { json } = await call('/openapi.json');
  expect(Object.keys(json.paths)).toEqual([
    '/predict',
    '/predictions',
    '/predictions/{id}',
    '/assess',
    '/assessments',
    '/assessments/{id}',
    '/health',
  ]);
  for (const [, name] of JSON.stringify(json).matchAll(/#\/components\/schemas\/(\w+)/g))
    expect(json.components.schemas).toHaveProperty(name);
  const page = await (await fetch(service.docs)).text();
  expect(page).toContain('POST /api/v1/predictions');
  expect(page).not.toMatch(/src=|href=|<script/);
});

it('serves the Python example from the command line', async () => {
  vi.stubEnv('LATTICEWORK_TOKEN', 'a-token-of-my-own-choice');
  const server = startCli(folderWith(), 'serve', '--max-queue', 1);
  onTestFinished(() => void server.child.kill());
  const { address } = await server.lineWhere(() => true);
  const file = join(folderWith({ 'salt.cif': rockSaltCif() }), 'salt.cif');
  const { stdout } = await promisify(execFile)(
    'python3',
    [join(ROOT, 'examples', 'client.py'), address, file, file, file],
    { env: { ...process.env, no_proxy: '*' } },
  );
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).formula),
  ).toEqual(['NaCl', 'NaCl', 'NaCl']);
});
