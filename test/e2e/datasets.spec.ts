import { expect } from '@playwright/test';
import { cli } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import { alloyArchive, testOnBoth } from './inputs.ts';

testOnBoth(
  'a dataset is explored, cut, deleted and brought back @slow',
  {
    own: () => ({ file: alloyArchive(150).file, size: 150, symbol: 'Cu', element: 'Copper' }),
    real: () => ({
      file: sharedPath('data', 'mp-crystals', 'cifs-2000.zip'),
      size: 400,
      symbol: 'O',
      element: 'Oxygen',
    }),
  },
  async ({ app, page }, { file, size, symbol, element }) => {
    await cli(app.workspace, 'import', file, '--dataset', 'mine', '--limit', size);
    await page.reload();
    await page.getByRole('link', { name: /^mine/ }).click();
    const count = page.getByText(/Click one to open it/);
    const more = async (name) => {
      await page.getByRole('button', { name: 'More' }).click();
      await page.getByRole('button', { name }).click();
    };

    const bars = await page.getByRole('img', { name: /^Histogram of formation/ }).boundingBox();
    await page.mouse.move(bars.x + 0.2 * bars.width, bars.y + 0.7 * bars.height);
    await page.mouse.down();
    await page.mouse.move(bars.x + 0.4 * bars.width, bars.y + 0.7 * bars.height, { steps: 3 });
    await page.mouse.up();
    await expect(count).toContainText('found');
    await page.getByTitle('Remove this filter').click();
    await expect(count).toContainText(`${size} structures.`);

    await app.press('Elements', 'tab');
    await app.press(`${symbol}, ${element}`);
    await expect(count).toContainText('found');
    await app.entryRows.first().hover();
    await expect(page.getByRole('complementary', { name: 'Preview' })).toContainText(symbol);
    await app.look('elements');
    const withElement = parseInt(await count.textContent());

    await app.press('Scatter', 'tab');
    await expect
      .poll(async () =>
        String(await app.saved(/^CSV of/))
          .trim()
          .split('\n'),
      )
      .toHaveLength(withElement + 1);
    expect((await app.saved(/^PNG of/)).toString('latin1', 1, 4)).toBe('PNG');
    await app.look('scatter');

    await app.press('Map', 'tab');
    await app.press('Draw the map');
    await expect(page.getByRole('img', { name: /principal axis/ })).toBeVisible();
    await app.look('map');

    await app.press('Statistics', 'tab');
    const least = page.getByLabel(/^Least formation/);
    await least.pressSequentially('-20.05');
    await page.keyboard.press('Enter');
    await expect(least).toHaveValue('-20.05');
    await app.press('Find the symmetry');
    await page.getByLabel('Only this crystal system').fill('cubic');
    await page.keyboard.press('Enter');
    await expect(count).not.toContainText(String(withElement));
    await app.look('statistics');
    const cubic = parseInt(await count.textContent());

    await more(/^Copy or merge/);
    await app.press('Copy');
    await expect(page.getByRole('heading', { name: 'mine subset' })).toBeVisible();
    await expect(count).toContainText(`${cubic} structures.`);
    await more('Rename…');
    await page.getByLabel('Name', { exact: true }).fill('<b>cubic</b>');
    await app.press('Rename');
    await expect(page.getByRole('heading', { name: '<b>cubic</b>' })).toBeVisible();
    await more('Delete the dataset');
    await expect(page.getByRole('heading', { name: /^From crystals/ })).toBeVisible();

    await app.press('Settings', 'link');
    await app.press('Dark', 'radio');
    await app.look('trash');
    await app.press('Restore');
    await app.stop();
    await app.start();
    await expect(page.getByRole('link', { name: `<b>cubic</b> ${cubic}` })).toBeVisible();
  },
);
