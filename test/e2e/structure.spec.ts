import { join } from 'node:path';
import { expect } from '@playwright/test';
import { cli } from '../support/cli.ts';
import { folderWith, rockSaltCif } from '../support/files.ts';
import { sharedPath } from '../support/shared.ts';
import { test } from './app.ts';
import { fileWith, testOnBoth } from './inputs.ts';

const energy = (page) => page.getByLabel('Formation energy', { exact: true });
const gap = (page) => page.getByLabel(/^Predicted band gap/);

test('a first prediction, the viewer, what if, and a comparison', async ({ app, page }) => {
  await app.press('Predict an example');
  await expect(page.getByRole('heading', { name: 'SrTiO3' })).toBeVisible();
  await expect(energy(page)).toHaveText(/^−3\.\d+$/);
  await app.press('Band gap and other quick estimates');
  await expect(app.region('Prediction')).toContainText(/band gap \(PBE\).*no verdict.*relaxed/);
  await expect(app.region('Prediction')).not.toContainText(/chance|hull/i);
  await expect(app.region('Verdict')).toContainText('Near the hull');
  await app.expectToRedraw(() => app.choose('Style', 'polyhedra'));
  await app.look('first-prediction');

  await app.press('About', 'tab');
  await expect(app.region('Structure')).toContainText(/Pm.*3m.*221/);
  await app.press('Powder pattern');
  expect(String(await app.saved(/^CSV of Powder/))).toMatch(/\n32\.4/);
  await app.look('about');
  await app.press('Powder pattern');

  await app.press('Sites', 'tab');
  await app.choose('Style', 'ball and stick');
  for (const site of ['Sr 1', 'Ti 2', 'O 3']) await app.press(site);
  await expect(page.getByLabel('Measurement')).toHaveText(/3\.38\d* Å.*1\.95\d* Å.*°/);
  await app.look('sites');

  await page.getByRole('button', { name: 'Display' }).click();
  await app.expectToRedraw(() => page.getByLabel('Perspective').check());
  await page.getByLabel('Cells along a').fill('3');
  await page.getByLabel('Bonds beyond the cell').uncheck();
  await expect(app.viewer).toHaveAccessibleName(/of 35 atoms/);
  await app.look('display');
  await page.keyboard.press('Escape');
  await page.getByTitle('Hide strontium').click();
  await expect(app.viewer).toHaveAccessibleName(/of 19 atoms/);
  await page.getByTitle('Show strontium').click();
  const picture = await app.saved('PNG');
  // The header has the width at byte 16, and at 25 the colour type, which is 6 with transparency.
  expect([picture.readUInt32BE(16) >= 2000, picture[25]]).toEqual([true, 6]);

  await app.press('What if', 'tab');
  const before = await energy(page).textContent();
  await app.choose('Element to replace', 'Sr');
  await page.getByLabel('New element').fill('Pb');
  await app.press('Apply');
  await expect(energy(page)).toHaveText(/^−[12]\.\d+$/);
  await app.look('what-if');
  await page.keyboard.press('Control+z');
  await expect(energy(page)).toHaveText(before);
  await app.press('Redo');
  await app.press('Save as new…');
  await app.press('Save');
  await expect(page.getByRole('link', { name: 'My candidates' }).last()).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();
  await app.press('More');
  await app.press('Compare', 'link');
  await app.choose('Dataset', { label: 'Textbook crystals' });
  await page.getByRole('button', { name: /BaZrO3-perovskite/ }).click();
  await expect(energy(page)).toHaveCount(2);
  await app.look('side-by-side');
});

test(
  'every kind of edit, the standard cells, the model’s graph and a new label',
  { tag: '@slow' },
  async ({ app, page }) => {
    await app.drop(join(folderWith({ 'salt.cif': rockSaltCif() }), 'salt.cif'));
    await app.press('Band gap and other quick estimates');
    const original = await gap(page).textContent();
    await app.press('About', 'tab');
    await app.press('Edit labels');
    await page.getByLabel('Name of a new label').fill('band_gap');
    await page.getByLabel('Its value').fill('8,5');
    await app.press('Save');
    await expect(app.region('Labels')).toContainText('8.5 eV');
    await app.expectToRedraw(() => app.press('Show the graph'));
    await app.press('Show the graph');
    await app.press('Primitive cell');
    await expect(app.region('Structure')).toContainText('60°, 60°, 60°');
    await app.press('Undo');

    const apply = async (change) => {
      await app.press('What if', 'tab');
      await app.choose('Change', change);
      if (/^(Move|Strain)/.test(change)) await page.getByLabel(/^Along [ax]/).fill('1.5');
      if (/^Substitute/.test(change)) await page.getByLabel('New element').fill('mg');
      await app.press('Apply');
    };
    for (const change of ['Rotate', 'Swap two axes', 'Supercell', 'Nearly cubic supercell']) {
      await apply(change);
      await expect(gap(page)).toHaveText(original);
      await app.press('Undo');
    }
    for (const change of [
      'Substitute the picked atoms',
      'Remove the picked atoms',
      'Move the picked atoms',
      'Strain the cell',
      'Perturb all atoms',
    ]) {
      await app.press('Sites', 'tab');
      await app.press('Na 1');
      await apply(change);
      await expect(app.region('Prediction')).toContainText(/change [+−]\d/);
      await app.press('Undo');
    }
  },
);

const CHARGED = `2\nLattice="4 0 0 0 4 0 0 0 4" Properties=species:S:1:pos:R:3:ddec_charge:R:1 id=charged\nCs 0 0 0 0.8\nCl 2 2 2 -0.8\n`;

testOnBoth(
  'a dropped crystal opens at once, and shows its charges and their potential',
  {
    own: () => fileWith('charged.extxyz', CHARGED),
    real: () => sharedPath('data', 'qmof', 'qmof-5000.extxyz.gz'),
  },
  async ({ app, page }, file) => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await cli(app.workspace, 'import', file, '--dataset', 'charged', '--limit', 3);
    const folder = folderWith();
    await cli(app.workspace, 'export', '--dataset', 'charged', '--format', 'cif', '--out', folder);
    const [{ id }] = await cli(app.workspace, 'list', '--dataset', 'charged');
    await app.drop(join(folder, `${id}.cif`));
    await app.press('Band gap and other quick estimates');
    await expect(gap(page)).toBeVisible();
    await app.choose('Colour by', 'ddec charge');
    const potential = await page.getByRole('option', { name: /potential/ }).textContent();
    await app.expectToRedraw(() => app.choose('Colour by', potential));
    await expect(page.getByRole('group', { name: 'Legend' })).toContainText('(V)');
    await app.look('framework');

    await app.press('Export…');
    await page.getByRole('radio', { name: /^POSCAR/ }).check();
    await app.look('export');
    expect(String(await app.saved('Export'))).toContain('Direct');
  },
);

test('the main path by keyboard alone, and without WebGL @slow', async ({ app, page }) => {
  const tabTo = async (control) => {
    await expect(control).toBeVisible();
    for (let presses = 0; presses < 80; presses++) {
      if (await control.evaluate((element) => element === document.activeElement)) break;
      await page.keyboard.press('Tab');
    }
    await expect(control).toBeFocused();
    await page.keyboard.press('Enter');
  };
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest);
    };
  });
  await tabTo(page.getByRole('button', { name: 'Add the sample alloys' }));
  await tabTo(page.getByRole('link', { name: 'Train a model' }));
  await page.getByRole('spinbutton', { name: 'Epochs' }).fill('1');
  await tabTo(page.getByRole('button', { name: 'Train', exact: true }));
  await tabTo(page.getByRole('link', { name: 'Open a structure' }));
  await expect(app.entryRows.first()).toContainText('alloy-001');
  await page.keyboard.press('/');
  await page.keyboard.type('alloy-042');
  await expect(app.entryRows).toHaveCount(1);
  await tabTo(page.getByRole('link', { name: 'alloy-042', exact: true }));
  await expect(energy(page)).toHaveText(/\d/);
  await expect(page.getByText('The 3D view needs WebGL')).toBeVisible();
  await app.look('no-webgl');
  await page.keyboard.press('?');
  await app.look('shortcuts');
});
