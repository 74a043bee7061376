import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './app.ts';

test.beforeEach(async ({ app, page }) => {
  await app.press('Add the sample alloys');
  await app.press('Train a model', 'link');
  await page.getByText('Model options').click();
  await page.getByRole('spinbutton', { name: 'Layers' }).fill('1');
});

const status = (page) => page.getByRole('heading', { name: /^Run \d/ }).locator('+ *');

test(
  'a run is paused by quitting, resumed, cancelled, exported, and its worst structure excluded',
  { tag: '@slow' },
  async ({ app, page }) => {
    await page.getByRole('spinbutton', { name: 'Epochs' }).fill('0');
    await app.press('Train');
    await expect(page.getByRole('alert')).toHaveText('epochs must be at least 1, but is 0.');
    await page.getByRole('spinbutton', { name: 'Epochs' }).fill('5000');
    await app.press('Train');
    await expect(page.getByText('Best epoch')).toBeVisible();

    await app.stop();
    await app.start();
    await app.press('Training', 'link');
    await page.getByRole('link', { name: /1 · weave paused/ }).click();
    await app.press('Resume');
    await expect(page.getByText(/^Epoch \d+ of 5000/).first()).toBeVisible();
    await app.press('Cancel');
    await expect(status(page)).toHaveText('cancelled');

    expect(JSON.parse(await app.saved('Export settings'))).toMatchObject({
      epochs: 5000,
      options: { layers: 1 },
    });

    const worst = page.getByRole('region', { name: 'Worst predictions' });
    await worst.getByRole('checkbox').first().check();
    await worst.scrollIntoViewIfNeeded();
    await app.look('worst');
    await worst.getByRole('link').first().click();
    await app.press('About', 'tab');
    await expect(page.getByLabel('Exclude from training')).toBeChecked();
  },
);

test('a sweep drops its poor trial, and the trials are compared', { tag: '@slow' }, async ({ app, page }) => {
  await page.getByRole('spinbutton', { name: 'Epochs' }).fill('8');
  await app.press('Sweep', 'radio');
  await page.getByLabel('Values to try').fill('0.005, 0.000001');
  await app.look('sweep-form');
  await app.press('Train');
  const experiment = page.getByRole('region', { name: 'Experiment' });
  await expect(experiment.getByRole('row')).toHaveText([
    /Trial/,
    /learningRate 0.005 \(best\)finished/,
    /dropped/,
  ]);
  await app.press('Compare these runs', 'link');
  await expect(page.getByRole('row', { name: /^learningRate/ })).toHaveText(/0.005.*0.000001/);
  await app.look('compare');
});

test('classes are cross-validated, and a fold is fine-tuned', { tag: '@slow' }, async ({ app, page }) => {
  await page.getByRole('checkbox', { name: /formation energy/ }).uncheck();
  await page.getByRole('checkbox', { name: /^lattice/ }).check();
  await page.getByRole('spinbutton', { name: 'Epochs' }).fill('3');
  await app.press('Cross-validation', 'radio');
  await page.getByRole('spinbutton', { name: 'Folds' }).fill('2');
  await app.press('Train');
  await expect(page.getByText('the mean of 2 folds')).toBeVisible();
  await page.getByRole('img', { name: /^Confusion matrix/ }).scrollIntoViewIfNeeded();
  expect(String(await app.saved(/^CSV of Confusion/))).toContain('hcp');
  await app.look('folds');

  await app.press('New run', 'link');
  await page.getByLabel('Model', { exact: true }).selectOption('1');
  await page.getByRole('spinbutton', { name: 'Minutes' }).fill('0.1');
  await app.press('Train');
  await expect(page.getByRole('heading', { name: 'Run 3' })).toBeVisible();
  await expect(status(page)).toHaveText('finished');
});

test(
  'the settings say what each device is, turn the service on, and back up',
  { tag: '@slow' },
  async ({ app, page }) => {
    await app.press('Settings', 'link');
    await expect(page.getByRole('row')).toHaveText([/Device/, /^cuda\w/, /^webgpu\w/, /^cpu.*WebAssembly/]);
    await app.press('Prediction service', 'switch');
    const address = await page.getByLabel('Address').inputValue();
    const docs = await page.context().newPage();
    await docs.goto(await page.getByLabel('Documentation').inputValue());
    await expect(docs.getByRole('heading', { name: 'POST /api/v1/predict', exact: true })).toBeVisible();
    await docs.screenshot({ path: join('test-results', 'screens', 'service.png') });
    await docs.close();
    await app.look('settings');
    await app.press('Prediction service', 'switch');
    await expect(page.getByLabel('Address')).toBeHidden();
    await expect(fetch(`${address}/api/v1/health`)).rejects.toThrow();

    await app.press('Back up…');
    await app.press('Back up');
    await expect(app.region('Workspace')).toContainText('Wrote 600 structures');
    await app.press('Restore a backup…');
    await app.press('Restore');
    await expect(app.region('Workspace')).toContainText('Restored.');
    await app.press('Check');
    await expect(app.region('Workspace')).toContainText('The workspace is whole.');
  },
);
