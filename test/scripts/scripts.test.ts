import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { layerViolation } from '../../scripts/layer-rule.ts';
import { startJsonLines } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';

it.each([
  ['src-main/learn/a.ts', '../nn/b.ts', false, true],
  ['src-main/nn/a.ts', '../learn/b.ts', true, false],
  ['src-main/graph/a.ts', '../formats/b.ts', false, false],
  ['src-main/chem/a.ts', 'node:fs', false, false],
  ['src-main/api/a.ts', 'electron', true, false],
  ['src-main/desktop/a.ts', 'electron', false, true],
  ['src-main/new/a.ts', './b.ts', false, false],
  ['src-renderer/viewer/a.vue', '../../src-main/chem/b.ts', false, true],
  ['src-renderer/viewer/a.vue', '../../src-main/store/b.ts', true, true],
  ['src-renderer/viewer/a.vue', '../../src-main/store/b.ts', false, false],
])('lets %s import %s (types only: %s): %s', (file, source, isTypeOnly, isAllowed) => {
  expect(layerViolation(join(ROOT, file), source, isTypeOnly) === undefined).toBe(isAllowed);
});

it.for([
  ['with --browser', ['--browser'], /^$/],
  ['without a display', [], /because there is no display/],
])('npm start serves the app %s, and ends on Ctrl-C', async ([, flags, notice], { skip }) => {
  skip(process.platform !== 'linux', 'only Linux can be without a display');
  const start = [
    process.execPath,
    join(ROOT, 'scripts', 'start.ts'),
    ...flags,
    '--workspace',
    folderWith(),
    '--json',
  ];
  const running = startJsonLines('env', ['DISPLAY=', 'WAYLAND_DISPLAY=', ...start]);
  const { url } = await running.lineWhere(() => true);
  expect([new URL(url).hostname, (await fetch(url)).status]).toEqual(['127.0.0.1', 200]);
  process.kill(-running.child.pid, 'SIGINT');
  expect(await running.ended).toMatchObject({ code: 0, errors: expect.stringMatching(notice) });
});
