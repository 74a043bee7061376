import { expect } from '@playwright/test';
import { hasShared, NO_SHARED, sharedPath } from '../support/shared.ts';
import { test } from './app.ts';

test.skip(!hasShared, NO_SHARED);

async function importShared(app, ...path) {
  await app.drop(sharedPath('data', ...path));
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
}

async function train(app, epochs) {
  await app.page.getByLabel('Epochs').fill(String(epochs));
  await app.press('Train');
  await expect(app.region('Scores')).toBeVisible();
}

test('molecules are drawn, augmented, trained on, and explained on a conformer with its rings', async ({
  app,
  page,
}) => {
  await importShared(app, 'moleculenet', 'SAMPL.csv');
  await expect(app.entryRows.first().getByRole('img', { name: /^Drawing of 4-methoxy/ })).toBeVisible();
  await app.look('molecules');
  await app.press('Train a model', 'link');
  await page.getByText('Augmentation', { exact: true }).click();
  for (const name of ['mask-atoms', 'delete-bonds']) await page.getByLabel(name).check();
  await page.getByRole('img', { name: 'Draw 3' }).scrollIntoViewIfNeeded();
  await app.look('augmentation');
  await train(app, 2);
  await app.press('Open the dataset', 'link');
  await app.entryRows.first().getByRole('link').click();
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('contribution to expt');
  await app.press('Topology', 'tab');
  await expect(page.getByRole('table', { name: 'Sizes' })).toContainText(/6 atoms\s*1/);
  await app.look('rings');
});

test('a trajectory plays, and a forecast of its atoms colours them', async ({ app, page }) => {
  await importShared(app, 'md-li6ps5cl', 'XDATCAR.gz');
  const [heading, ...rows] = String(await app.saved('CSV of Mean squared displacement by element'))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [lithium, phosphorus] = ['Li', 'P'].map((name) => Number(rows[50][heading.indexOf(name)]));
  expect([lithium > 10, phosphorus < 0.5]).toEqual([true, true]);
  await app.expectToRedraw(() => app.press('Play'));
  await app.press('Pause');
  await expect(app.viewer).toHaveAccessibleName(/and \d{3} bonds/);
  await app.look('trajectory');
  await app.press('Make a signal…');
  await app.choose('Atoms', 'P');
  await app.press('Make');
  await app.press('Train a model', 'link');
  await page.getByLabel('Lags').fill('3');
  await train(app, 1);
  await expect(app.region('Scores')).toContainText(/Last value.*Historical mean/);
  await expect(app.region('Forecast on the atoms')).toContainText('forecast displacement');
  await app.viewer.scrollIntoViewIfNeeded();
  await app.look('forecast-on-atoms');
});

test('a signal is imported, looked at and forecast', async ({ app, page }) => {
  await importShared(app, 'chickenpox', 'chickenpox.json');
  await expect(page.getByRole('img', { name: 'Correlations of 20 nodes' })).toBeVisible();
  await app.look('signal');
  await app.press('Train a model', 'link');
  await page.getByLabel('Lags').fill('4');
  await page.getByLabel('Horizon').fill('3');
  await train(app, 1);
  await expect(page.getByRole('img', { name: 'Error by horizon' })).toBeVisible();
  await app.choose('Node', 'BUDAPEST');
  await page.getByRole('img', { name: 'Forecast of BUDAPEST' }).scrollIntoViewIfNeeded();
  await app.look('forecast');
  expect(String(await app.saved('Save the forecast past the end'))).toMatch(/step,BACS.*\n522,.*\n524,/s);
});

test('a network is imported, drawn and classified, and another is generated', async ({ app, page }) => {
  await importShared(app, 'webkb-texas');
  await expect(page.getByRole('img', { name: 'Drawing of 183 nodes and 325 edges' })).toBeVisible();
  await app.press('Train a model', 'link');
  await app.choose('Model', 'graphsage');
  await train(app, 20);
  await expect(app.region('Scores')).toContainText('18 nodes');
  await app.press('Open the dataset', 'link');
  await app.choose('Colour by', { label: 'predicted by run 1' });
  await page.getByLabel('Show rings and other cells').check();
  await app.choose('Lifting', 'cliques');
  await expect(page.getByRole('table', { name: 'Sizes' })).toContainText('3 nodes');
  await app.look('network');

  await app.press('Import', 'link');
  await page.getByText('Other kinds of data').click();
  await app.press('Generate a network…');
  await app.press('Generate');
  await expect(app.region('About the graph')).toContainText(/500 nodes.*negative/);
});
