import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/commands.ts';
import { startJsonLines } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';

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
