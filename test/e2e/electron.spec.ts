import { join } from 'node:path';
import { _electron, expect, test } from '@playwright/test';
import { ROOT } from '../../scripts/commands.ts';
import { electronBinary, hasDisplay } from '../../scripts/electron.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';

test('the real Electron app opens a file, gives a verdict, trains and predicts', async () => {
  // The packaged app if one is named, else the checkout.
  const packaged = process.env.LATTICEWORK_APP;
  const executablePath = packaged ?? electronBinary();
  const obstacle =
    executablePath === undefined
      ? 'its binary is not installed ("npx install-electron" fetches it)'
      : !hasDisplay() && 'there is no display';
  if (obstacle && packaged) throw new Error(`The packaged app cannot be tested: ${obstacle}.`);
  if (obstacle) console.log(`The Electron smoke test is skipped: ${obstacle}.`);
  test.skip(Boolean(obstacle), String(obstacle));

  const salt = join(folderWith({ 'salt.cif': rockSaltCif() }), 'salt.cif');
  const app = await _electron.launch({
    executablePath,
    args: [...(packaged ? [] : [ROOT]), `--user-data-dir=${folderWith()}`, '--workspace', folderWith(), salt],
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByLabel('Formation energy', { exact: true })).toHaveText(/[-−]2\.\d/);
    expect(
      await page.evaluate(() => [typeof require, typeof process, typeof window.latticework.pathOf]),
    ).toEqual(['undefined', 'undefined', 'function']);

    await page.getByRole('link', { name: 'Import' }).click();
    await page.getByRole('button', { name: 'Add the sample alloys' }).click();
    await page.getByRole('link', { name: 'Train a model' }).click();
    await page.getByLabel('Epochs').fill('2');
    await page.getByRole('button', { name: 'Train', exact: true }).click();
    await page.getByRole('region', { name: 'Worst predictions' }).getByRole('link').first().click();
    await expect(page.getByLabel('Predicted formation energy')).toHaveText(/\d/);
  } finally {
    await app.close();
  }
});
