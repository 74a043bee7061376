import { expect } from '@playwright/test';
import { sharedPath } from '../support/shared.ts';
import { hoppingTrajectory, moleculeTable, ringNetwork, ringSignal, testOnBoth } from './inputs.ts';

async function importFile(app, file) {
  await app.drop(file);
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
}

async function train(app, epochs) {
  await app.page.getByLabel('Epochs').fill(String(epochs));
  await app.press('Train');
  await expect(app.region('Scores')).toBeVisible();
}

testOnBoth(
  'molecules are drawn, augmented, trained on, and explained on a conformer with its rings @slow',
  {
    own: () => ({ file: moleculeTable(), first: /^Drawing of benzene-1/, target: 'chain' }),
    real: () => ({
      file: sharedPath('data', 'moleculenet', 'SAMPL.csv'),
      first: /^Drawing of 4-methoxy/,
      target: 'expt',
    }),
  },
  async ({ app, page }, { file, first, target }) => {
    await importFile(app, file);
    await expect(app.entryRows.first().getByRole('img', { name: first })).toBeVisible();
    await app.look('molecules');
    await app.press('Train a model', 'link');
    await page.getByText('Augmentation', { exact: true }).click();
    for (const name of ['mask-atoms', 'delete-bonds']) await page.getByLabel(name).check();
    await page.getByRole('img', { name: 'Draw 3' }).scrollIntoViewIfNeeded();
    await app.look('augmentation');
    await train(app, 2);
    await app.press('Open the dataset', 'link');
    await app.entryRows.first().getByRole('link').click();
    await expect(page.getByRole('group', { name: 'Legend' })).toContainText(`contribution to ${target}`);
    await app.press('Topology', 'tab');
    await expect(page.getByRole('table', { name: 'Sizes' })).toContainText(/6 atoms\s*1/);
    await app.look('rings');
  },
);

testOnBoth(
  'a trajectory plays, and a forecast of its atoms colours them @slow',
  { own: hoppingTrajectory, real: () => sharedPath('data', 'md-li6ps5cl', 'XDATCAR.gz') },
  async ({ app, page }, file) => {
    await importFile(app, file);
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
  },
);

testOnBoth(
  'a signal is imported, looked at and forecast @slow',
  {
    own: () => ({
      file: ringSignal(),
      nodes: 6,
      node: 'sensor-4',
      forecast: /step,sensor-0.*\n151,.*\n153,/s,
    }),
    real: () => ({
      file: sharedPath('data', 'chickenpox', 'chickenpox.json'),
      nodes: 20,
      node: 'BUDAPEST',
      forecast: /step,BACS.*\n522,.*\n524,/s,
    }),
  },
  async ({ app, page }, { file, nodes, node, forecast }) => {
    await importFile(app, file);
    await expect(page.getByRole('img', { name: `Correlations of ${nodes} nodes` })).toBeVisible();
    await app.look('signal');
    await app.press('Train a model', 'link');
    await page.getByLabel('Lags').fill('4');
    await page.getByLabel('Horizon').fill('3');
    await train(app, 1);
    await expect(page.getByRole('img', { name: 'Error by horizon' })).toBeVisible();
    await app.choose('Node', node);
    await page.getByRole('img', { name: `Forecast of ${node}` }).scrollIntoViewIfNeeded();
    await app.look('forecast');
    expect(String(await app.saved('Save the forecast past the end'))).toMatch(forecast);
  },
);

testOnBoth(
  'a network is imported, drawn and classified, and another is generated @slow',
  {
    own: () => ({ file: ringNetwork(), size: '60 nodes and 120 edges', tested: '12 nodes' }),
    real: () => ({
      file: sharedPath('data', 'webkb-texas'),
      size: '183 nodes and 325 edges',
      tested: '18 nodes',
    }),
  },
  async ({ app, page }, { file, size, tested }) => {
    await importFile(app, file);
    await expect(page.getByRole('img', { name: `Drawing of ${size}` })).toBeVisible();
    await app.press('Train a model', 'link');
    await app.choose('Model', 'graphsage');
    await train(app, 20);
    await expect(app.region('Scores')).toContainText(tested);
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
  },
);
