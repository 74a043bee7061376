import { expect } from '@playwright/test';
import { framesFile } from '../support/frames.ts';
import { cli } from '../support/cli.ts';
import { textbook } from '../support/structures.ts';
import { test } from './app.ts';

test('a potential is fine-tuned, inspected, and asked what to compute next @slow', async ({ app, page }) => {
  const frames = await framesFile(textbook('NaCl-rock-salt'), 30, { shift: -20 });
  await cli(app.workspace, 'import', frames, '--dataset', 'salt', '--as', 'structures');
  await page.reload();
  await page.getByRole('link', { name: /^salt/ }).click();
  await app.press('Fine-tune a potential', 'link');
  await expect(page.getByRole('combobox', { name: 'Model' })).toHaveValue('bundled');
  await page.getByLabel('Epochs').fill('4');
  await page.getByRole('radio', { name: /ensemble/i }).check();
  await app.look('potential-form');
  await app.press('Train');
  await app.region('Experiment').getByRole('link', { name: 'Run 4' }).click();
  await expect(app.region('Scores').getByRole('row', { name: /^forces/ })).toBeVisible({ timeout: 180_000 });
  await expect(app.region('Scores')).toContainText('Untuned');
  for (const quantity of ['energy', 'forces', 'stress'])
    await expect(page.getByRole('img', { name: `Parity plot of the ${quantity}` })).toBeVisible();
  await expect(app.region('What it forgot')).toContainText(/moved the energies by \d/);
  await expect(app.region('About this run')).toContainText('no verdict against the Materials Project’s hull');
  await app.region('Scores').scrollIntoViewIfNeeded();
  await app.look('potential-results');

  await app
    .region('Worst frames')
    .getByRole('button', { name: /^frame-/ })
    .first()
    .click();
  await app.expectToRedraw(() => page.getByRole('checkbox', { name: 'predicted forces' }).uncheck());
  await page.getByRole('checkbox', { name: 'predicted forces' }).check();
  await app.look('potential-worst-frame');

  await app.press('Pick frames to compute…');
  await page.getByLabel('How many').fill('3');
  await app.look('potential-pick');
  await app.press('Pick');
  await expect(app.entryRows).toHaveCount(3);
  await app.press('More');
  await page.getByRole('button', { name: /^Save DFT inputs/ }).click();
  await expect(page.getByRole('combobox', { name: 'Calculation' })).toHaveValue('scf');
  await app.press('Cancel');

  await app.entryRows.first().getByRole('link').click();
  await app.region('Verdict').getByRole('combobox', { name: 'Potential' }).selectOption('4');
  await expect(app.region('Verdict')).toContainText(/Unknown.*cannot be set against the known phases/);
  await app.look('potential-other-scale');
});
