import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { linesOf, startJsonLines } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';

/** What a user's shell has: none of the checkout's programs, so `node` is the machine's own. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:npm_|NODE_COMPILE|VITEST)/.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
};

export async function run(cwd, program, ...args) {
  return (await promisify(execFile)(program, args, { cwd, env: USER_ENV, maxBuffer: 2 ** 26 })).stdout;
}

/** Imports, trains, predicts, assesses, and serves the app and a prediction, through the command that `launch` starts. */
export async function expectMainJob(launch, folder = folderWith()) {
  writeFileSync(join(folder, 'salt.cif'), rockSaltCif());
  const [salt, model] = ['salt.cif', 'model.safetensors'].map((name) => join(folder, name));
  const start = (...args) =>
    startJsonLines('env', [
      `PATH=${USER_ENV.PATH}`,
      ...launch,
      '--workspace',
      join(folder, 'workspace'),
      '--json',
      ...args,
    ]);
  const last = async (...args) => (await linesOf(start(...args))).at(-1);
  expect(await last('import', salt, '--sample', 'alloys', '--limit', '40', '--dataset', 'set')).toMatchObject(
    { imported: 41 },
  );
  const trained = await last(
    'train',
    '--dataset',
    'set',
    '--target',
    'formation_energy_per_atom',
    '--epochs',
    '2',
    '--out',
    model,
  );
  expect(trained.test.mae).toBeLessThan(0.5);
  expect(
    (await last('predict', salt, '--model', model)).predictions.formation_energy_per_atom.value,
  ).toBeTypeOf('number');
  expect(await last('assess', salt)).toMatchObject({ formula: 'NaCl', verdict: 'near-hull' });
  expect((await last('inspect', salt)).spaceGroup).toBe(225);

  const server = start('serve');
  try {
    const { url, address, token } = await server.lineWhere(() => true);
    const script = /assets\/[\w-]+\.js/.exec(await (await fetch(url)).text())[0];
    expect((await fetch(`${address}/${script}`)).status).toBe(200);
    const reply = await fetch(`${address}/api/v1/predict`, {
      method: 'POST',
      body: rockSaltCif(),
      headers: { Authorization: `Bearer ${token}` },
    });
    expect((await reply.json()).results[0].predictions.formation_energy_per_atom.value).toBeCloseTo(-2.1, 0);
  } finally {
    server.child.kill();
    await server.ended;
  }
}
