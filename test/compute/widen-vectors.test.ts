import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

it.each([
  ['20.19.0', ''],
  ['24.1.0', '--experimental-wasm-revectorize\n'],
])('gives V8 only a flag that it knows (Node %s)', (node, flags) => {
  const script = `
    require('node:v8').setFlagsFromString = console.log;
    Object.defineProperty(process, 'arch', { value: 'x64' });
    Object.defineProperty(process.versions, 'node', { value: '${node}' });
    import('./src-main/compute/wasm/widen-vectors.ts').then(({ widenVectors }) => widenVectors());`;
  const env = { ...process.env, LATTICEWORK_AVX2: '1' };
  expect(spawnSync(process.execPath, ['-e', script], { env, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: flags,
  });
});
