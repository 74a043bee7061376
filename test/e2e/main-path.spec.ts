import { join } from 'node:path';
import { expect } from '@playwright/test';
import { cli } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { hasShared, NO_SHARED, sharedPath } from '../support/shared.ts';
import { test } from './app.ts';

test('from a dropped archive to a prediction on the structure, and again after a restart', async ({
  app,
  page,
}) => {
  test.skip(!hasShared, NO_SHARED);
  await expect(page.getByRole('heading', { name: /From crystals to predictions/ })).toBeVisible();
  await app.look('welcome');

  await app.drop(sharedPath('data', 'mp-crystals', 'cifs-2000.zip'));
  await expect(page.getByRole('combobox', { name: /Dataset/ })).toHaveValue('cifs-2000');
  await expect(app.region('Preview')).toContainText('2,000 rows match');
  await app.look('import');
  await app.press('Import');
  await expect(page.getByText('2,000 structures. Click one')).toBeVisible();
  await expect(page.getByRole('region', { name: 'band gap (eV)' })).toContainText('median');
  await app.look('dataset');

  await page.getByRole('table', { name: 'Structures' }).evaluate((table) => table.scrollTo(0, 1e6));
  await expect(app.entryRows.last()).toHaveAttribute('aria-rowindex', '2001');
  await expect(app.entryRows.last()).toContainText('mp-');
  expect(await app.entryRows.count()).toBeLessThan(50);
  await app.press('Sites');
  await expect(app.entryRows.first().getByRole('cell').nth(2)).toHaveText('1');
  await page.getByRole('searchbox').fill('Ni Cr O');
  await app.entryRows.filter({ hasText: 'mp-19344' }).click();

  await expect(page.getByRole('group', { name: 'Legend' })).toHaveText(/Cr.*Ni.*O/);
  await app.expectToRedraw(async () => {
    await page.mouse.move(500, 400);
    await page.mouse.down();
    await page.mouse.move(560, 370, { steps: 5 });
    await page.mouse.up();
  });
  await app.look('structure');

  await app.press('Back');
  await app.press('Train a model', 'link');
  await expect(page.getByRole('checkbox', { name: /formation energy per atom/ })).toBeChecked();
  await page.getByLabel('Model', { exact: true }).selectOption('cgcnn');
  await page.getByLabel('Epochs').fill('5');
  await app.look('training-form');
  await app.press('Train');
  await expect(page.getByText(/^Epoch [2-5] of 5/).first()).toBeVisible();
  await expect(page.getByText(/ s left/).first()).toBeVisible();
  await app.look('training-live');
  await expect(page.getByRole('img', { name: /^Parity plot of [12]\d\d / })).toBeVisible({
    timeout: 200_000,
  });
  await app.look('training-done');
  expect(String(await app.saved(/^CSV of Parity plot/))).toContain('mp-');
  const metrics = app.region('Finding stable structures');
  const before = await metrics.getByRole('definition').allTextContents();
  await metrics.getByRole('slider').fill('0.2');
  await expect(metrics.getByRole('definition')).not.toHaveText(before);
  await expect(app.region('Calibration')).toContainText(/intervals hold \d/);
  await app.look('calibration');

  await app.press('Open a structure', 'link');
  await expect(page.getByRole('searchbox')).toHaveValue('Ni Cr O');
  await app.press('mp-19344', 'link');
  const shown = await page.getByLabel('Predicted formation energy').textContent();
  expect(Math.abs(Number(shown.replace('−', '-')) + 1.993)).toBeLessThan(0.7);
  await expect(page.getByRole('group', { name: 'Legend' })).toContainText('(eV/atom)');
  await app.look('prediction');
  await app.expectToRedraw(() => app.choose('Colour by', ''));

  await app.stop();
  await app.start();
  await page.getByRole('link', { name: /cifs-2000/ }).click();
  await page.getByRole('searchbox').fill('mp-19344');
  await app.press('mp-19344', 'link');
  await expect(page.getByLabel('Predicted formation energy')).toHaveText(shown);
});

test(
  'from the samples to a prediction without changing a setting, in the dark theme',
  { tag: '@slow' },
  async ({ app, page }) => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await app.press('Browse them');
    await expect(page.getByText('39 structures. Click one')).toBeVisible();
    await app.press('Import', 'link');
    await app.press('Add the sample alloys');
    await expect(page.getByText(/not from DFT/)).toBeVisible();
    await app.press('Train a model', 'link');
    await app.press('Train');
    await expect(page.getByRole('img', { name: 'Parity plot of 60 structures' })).toBeVisible({
      timeout: 200_000,
    });
    await app.look('samples-run-dark');

    await page.getByRole('link', { name: /Textbook crystals/ }).click();
    await page.getByRole('searchbox').fill('Cu3Au');
    await app.press('Cu3Au-auricupride', 'link');
    await app.choose('Model', '1');
    await expect(app.region('Prediction')).toContainText('not from DFT');
    await app.expectToRedraw(() => app.viewer.press('ArrowLeft'));
    await app.viewer.blur();
    await app.look('samples-prediction-dark');
    const [{ predictions }] = await cli(
      app.workspace,
      'predict',
      '--model',
      1,
      join(
        folderWith({
          'a.cif': rockSaltCif({ a: 3.749, cation: 'Au', symmetry: '_space_group_IT_number 221' }).replace(
            'Cl1 0.5 0.5 0.5',
            'Cu1 0 0.5 0.5',
          ),
        }),
        'a.cif',
      ),
    );
    await expect(page.getByLabel('Predicted formation energy')).toHaveText(
      String(Number(predictions.formation_energy_per_atom.value.toPrecision(4))).replace('-', '−'),
    );
  },
);

test('a dropped folder with a bad file, a disordered crystal and markup in its names', async ({
  app,
  page,
}) => {
  const markup = '<img src=x onerror=alert(1)>';
  const folder = folderWith({
    [`mine/${markup}.cif`]: rockSaltCif().replace(
      /Na1[^]*/,
      '_atom_site_occupancy\nNa 0 0 0 0.5\nFe 0 0 0 0.3\nCl 0.5 0.5 0.5 1',
    ),
    'mine/deeper/bad.cif': rockSaltCif().replace('Na1 0 0 0', 'Na1 0 zero 0'),
    'mine/id_prop.csv': `${markup},-1.5`,
  });
  await app.drop(join(folder, 'mine'));
  await app.press('Import');
  await expect(page.getByRole('dialog').filter({ hasText: 'Added' })).toContainText(
    'mine/deeper/bad.cif: line 14: _atom_site_fract_y should be a number',
  );
  await app.look('import-report');
  await app.press('Done');

  await app.press('Edit');
  await page.getByLabel('Name', { exact: true }).fill('formation_energy_per_atom');
  await app.press('Save');
  await app.press(markup, 'link');
  await app.press('About', 'tab');
  await expect(app.region('Labels')).toContainText('−1.5 eV/atom');
  await expect(app.viewer).toHaveAccessibleName('3D view of 57 atoms and 84 bonds');
  await app.viewer.hover();
  await expect(page.getByRole('tooltip')).toContainText(/site \d/);
  await app.look('disordered');
});
