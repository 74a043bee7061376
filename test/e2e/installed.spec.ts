import { expect } from '@playwright/test';
import { startJsonLines } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { installApp, lacks } from '../support/installed-app.ts';
import { startTensorFlowMirror, withNvidia } from '../support/nvidia.ts';
import { test as withApp } from './app.ts';

const test = withApp.extend({
  // Playwright reads a fixture's needs from this pattern.
  // eslint-disable-next-line no-empty-pattern
  async server({}, use) {
    await startTensorFlowMirror();
    const { asUser, command, home, remove } = installApp();
    const { PATH, LD_LIBRARY_PATH } = withNvidia(undefined, home);
    const [program, ...args] = [
      ...asUser,
      `PATH=${PATH}`,
      `LD_LIBRARY_PATH=${LD_LIBRARY_PATH}`,
      command.at(-1),
    ];
    await use(startJsonLines(program, [...args, '--json', 'serve']));
    remove();
  },
});

test.skip(lacks() !== false, `The installed app cannot be tested: ${lacks()}.`);

test('the installed app gives a verdict, trains, adds CUDA and checks itself @slow', async ({
  app,
  page,
}) => {
  await app.drop(`${folderWith({ 'salt.cif': rockSaltCif() })}/salt.cif`);
  await expect(app.region('Verdict')).toContainText('hull');
  await expect(page.getByLabel('Formation energy', { exact: true })).toHaveText(/[-−]2\.\d/);

  await app.press('Import', 'link');
  await app.press('Add the sample alloys');
  await page.getByRole('link', { name: 'Train a model' }).click();
  await page.getByLabel('Epochs').fill('1');
  await app.press('Train');
  await expect(app.region('Worst predictions')).toBeVisible();

  await app.press('Settings', 'link');
  if (process.arch === 'x64') {
    await app.press('Add CUDA support');
    await expect(app.region('Devices')).toContainText('tfjs_binding.node');
    await app.region('Devices').scrollIntoViewIfNeeded();
    await app.look('installed-devices');
    await app.press('Remove CUDA support');
  }

  await app.press('Help', 'link');
  await app.press('Check this computer');
  await expect(app.region('This computer')).toContainText('All is well.');
  await page.context().grantPermissions(['clipboard-read']);
  await app.press('Copy the report');
  await app.look('installed-help');
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect([report, report.includes('Дом')]).toEqual([
    expect.stringMatching(/^ok +runtime .*installed app[^]*\nok +proxy/),
    false,
  ]);
});
