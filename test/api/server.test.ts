import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startServer } from '../../src-main/api/app-server.ts';
import { rockSaltCif } from '../support/files.ts';
import { openWorkbench } from '../support/workbench.ts';

async function serve() {
  const workbench = openWorkbench();
  const { url, token, close } = await startServer(workbench, { port: 0 });
  onTestFinished(close);
  const { origin, port } = new URL(url);
  const authorization = `Bearer ${token}`;
  const call = (path, body) =>
    fetch(`${origin}/api/v1${path}`, {
      headers: { authorization },
      body,
      method: body === undefined ? 'GET' : 'POST',
    });
  // fetch will not send a Host of our choosing, nor a path that climbs.
  const statusOf = async (path, headers) => {
    const [response] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
    return response.resume().statusCode;
  };
  return { workbench, url, origin, port, token, authorization, call, statusOf };
}

it('answers only with the token, from its own origin, under a loopback name', async () => {
  const { statusOf, authorization, origin, port, token } = await serve();
  const statusWith = (headers) => statusOf('/api/v1/datasets', headers);
  expect(await statusWith({ authorization })).toBe(200);
  expect(await statusWith({ authorization, origin })).toBe(200);
  expect(await statusWith({ authorization, host: `localhost:${port}` })).toBe(200);
  expect(await statusWith({})).toBe(401);
  expect(await statusWith({ authorization: authorization.replace(/.$/, '!') })).toBe(401);
  expect(await statusOf(`/api/v1/datasets?token=${token}`)).toBe(401);
  expect(await statusWith({ authorization, host: `localhost.other.example:${port}` })).toBe(403);
  expect(await statusWith({ authorization, origin: 'http://other.example' })).toBe(403);
  expect(await statusWith({ authorization, origin: 'http://127.0.0.1:1' })).toBe(403);
  expect(await statusWith({ authorization, origin: 'null' })).toBe(403);
});

it('serves the page under a content security policy, and no other file', async () => {
  const { url, statusOf } = await serve();
  const page = await fetch(url);
  expect(await page.text()).toContain('<title>Latticework</title>');
  expect(page.headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';/,
  );
  for (const path of [
    '/package.json',
    '/assets/../../../package.json',
    '/assets/..%2f..%2f..%2fpackage.json',
  ])
    expect(await statusOf(path)).toBe(404);
});

it('imports an upload whatever its files are called, reports its progress, and leaves nothing behind', async () => {
  const { workbench, call } = await serve();
  const { upload } = await (await call('/uploads', '')).json();
  const form = new FormData();
  form.append('file', new Blob([rockSaltCif()]), '../../sält.cif');
  await call(`/uploads/${upload}`, form);
  const { job } = await (await call('/imports', JSON.stringify({ dataset: 'dropped', upload }))).json();
  let stream = '';
  for await (const text of (await call('/events')).body.pipeThrough(new TextDecoderStream()))
    if ((stream += text).includes('"done"')) break;
  await workbench.jobs.ended(job);
  expect((await (await call('/datasets/1/entries')).json()).entries).toMatchObject([
    { id: 'sält', formula: 'NaCl' },
  ]);
  expect(readdirSync(join(workbench.folder, 'uploads'))).toEqual([]);
});

it.each([
  ['/entries/7', undefined, 404, 'There is no such structure in this workspace.'],
  ['/datasets/1/entries?limit=5000', undefined, 400, 'limit must be at most 1000, but is 5000.'],
  ['/runs', '{', 400, 'The request’s body is not JSON.'],
  ['/runs', '{"targets":["gap"]}', 400, 'dataset is missing.'],
  ['/imports', '{"dataset":"d","upload":"../runs"}', 404, 'That upload has ended; choose the files again.'],
])('explains a bad request to %s', async (path, body, status, error) => {
  const response = await (await serve()).call(path, body);
  expect([response.status, await response.json()]).toEqual([status, { error }]);
});

it('says when its port is taken', async () => {
  const { workbench, port } = await serve();
  await expect(startServer(workbench, { port: Number(port) })).rejects.toThrow(/is in use/);
});
