import { join } from 'node:path';
import { expect } from '@playwright/test';
import { powderPattern } from '../../src-main/chem/powder-pattern.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { buildCrystal } from '../../src-main/symmetry/build-crystal.ts';
import { folderWith } from '../support/files.ts';
import { chgcar } from '../support/grids.ts';
import { textbook } from '../support/structures.ts';
import { test } from './app.ts';

const status = (page, name) => page.getByRole('status', { name, exact: true });

const ALLOY = writeCif({
  id: 'alloy',
  structure: buildCrystal({ spaceGroup: 'Fm-3m', cell: [3.85], sites: ['Cu:0.5 4a', 'Au:0.5 4a'] }),
  labels: new Map(),
  warnings: [],
});

async function type(field, text) {
  await field.fill(text);
  await field.press('Tab');
}

test('a crystal is built, reported on, and followed down an imaginary mode', async ({ app, page }) => {
  await app.press('Build', 'link');
  await expect(status(page, 'Verdict')).toHaveText('Near the hull');
  await app.look('build');
  await type(page.getByLabel('Space group'), 'Pm-3m');
  await page.getByRole('button', { name: 'Remove the site' }).last().click();
  await type(page.getByLabel('Element', { exact: true }), 'Cu');
  await type(page.getByLabel('a (Å)'), '0.2');
  await expect(app.region('Recipe')).toContainText('edges of a cell');
  await app.press('Undo');
  await expect(page.getByLabel('a (Å)')).toHaveValue('5.64');
  await type(page.getByLabel('a (Å)'), '2.4');
  await expect(status(page, 'Verdict')).toHaveText('Unstable');
  await app.press('Save and open…');
  await app.press('Save');

  await app.press('Full stability report', 'link');
  await expect(status(page, 'Dynamic stability')).toHaveText('Unstable', { timeout: 60_000 });
  await expect(status(page, 'Mode')).toHaveText(/\di THz/);
  await app.look('report');
  await app.expectToRedraw(() => page.waitForTimeout(100));
  const plot = page.getByRole('img', { name: 'Phonon dispersion' });
  await plot.click({ position: { x: 130, y: 16 } });
  await expect(status(page, 'Mode')).toHaveText(/\d THz/);
  await app.press('Stand still');
  for (const tab of ['Heat', 'Hull', 'Methods', 'Elasticity']) {
    await app.press(tab, 'tab');
    await app.look(`report-${tab.toLowerCase()}`);
  }
  expect(String(await app.saved('Save the report'))).toMatch(/Stability of Cu.*imaginary frequency/s);
  await app.press('Follow the mode to a lower structure');
  await expect(page.getByText(/The mode leads to .* meV\/atom lower/)).toBeVisible();
  await expect(page.getByText(/Cu-built in My candidates:.*followed an imaginary mode/s)).toBeVisible();
});

test('a search fills the hull, and its best crystal runs dynamics', async ({ app, page }) => {
  await app.press('Explore', 'link');
  await page.getByLabel('Formula or system').fill('Mg-O');
  await app.look('explore-form');
  await app.press('Explore');
  await expect(app.region('Found structures')).toContainText(/MgO Fm-3m.*known/, { timeout: 60_000 });
  await app.press('Stop and keep');
  await expect(page.getByRole('link', { name: /^Open / })).toBeVisible();
  await expect(
    page.getByRole('img', { name: /^Phase diagram of Mg-O with \d stable phases and [1-9]/ }),
  ).toBeVisible();
  await app.look('explore');
  await app.press('MgO Fm-3m');
  await page.getByRole('link', { name: /^Open MgO/ }).click();

  await app.press('More');
  await app.press('Molecular dynamics…');
  await page.getByLabel('Duration').fill('0.05');
  await page.getByLabel('Repeat the cell').fill('6');
  await app.look('dynamics-form');
  await app.press('Start');
  await expect(page.getByText('Frame 1 of 6')).toBeVisible({ timeout: 30_000 });
  await app.press('Run longer');
  await expect(app.region('Dynamics')).toContainText('0.1 of 0.1 ps', { timeout: 30_000 });
  await expect(app.region('Diffusion')).toContainText('Mg does not diffuse');
  await app.look('dynamics');

  await app.press('Explore', 'link');
  await app.press('Search of Mg-O', 'link');
  await app.press('Remove from the list');
  await expect(page.getByRole('complementary', { name: 'Searches' })).toBeHidden();
});

test('a disordered crystal gets its orderings, and the best are checked @slow', async ({ app, page }) => {
  await app.drop(join(folderWith({ 'alloy.cif': ALLOY }), 'alloy.cif'));
  await app.press('Explore its orderings');
  await expect(app.region('Found structures')).toContainText(/CuAu P4\/mmm.*known/);
  await app.press('Stop and keep');
  await expect(page.getByRole('link', { name: /^Open / })).toBeVisible();
  await expect(app.region('Found structures').getByText('known', { exact: true })).toHaveCount(1);

  await page
    .getByRole('navigation')
    .getByRole('link', { name: /^Orderings of CuAu/ })
    .click();
  await app.press('Screen all', 'link');
  await app.press('Assess all');
  await app.press('Check the best…');
  await page.getByLabel('How many').fill('1');
  await app.press('Check');
  await expect(app.region('Ranking')).toContainText(/mechanically stable/i);
  await app.look('checked-ranking');
});

test('a cell is set, and its dynamics pause and resume @slow', async ({ app, page }) => {
  await app.press('Build', 'link');
  await app.press('Save and open…');
  await app.press('Save');
  await app.press('What if', 'tab');
  await app.choose('Change', 'Set the cell');
  await page.getByLabel('c (Å)').fill('6');
  await app.press('Apply');
  await app.press('About', 'tab');
  await expect(page.getByRole('main')).toContainText('I4/mmm');
  await app.press('Rings and cages');
  await expect(page.getByRole('tab', { name: 'Topology' })).toHaveAttribute('aria-selected', 'true');

  await app.press('More');
  await app.press('Molecular dynamics…');
  await page.getByLabel('Duration').fill('500');
  await app.press('Start');
  await app.press('Pause and watch');
  await app.press('Resume');
  await app.press('Pause and watch');
  await expect(app.region('Dynamics').getByRole('button')).toHaveText('Resume');
});

test('a density, planes, labels, a measured pattern and a slab', async ({ app, page }) => {
  const { peaks } = powderPattern(textbook('CsCl-caesium-chloride'));
  const rows = Array.from({ length: 700 }, (_, step) => 10 + step / 10).map(
    (angle) =>
      `${angle} ${peaks.reduce((total, peak) => total + peak.intensity / (1 + 20 * (angle - peak.angle) ** 2), 3)}`,
  );
  const folder = folderWith({ CHGCAR: chgcar([24, 24, 24]), 'measured.xy': rows.join('\n') });
  await app.drop(join(folder, 'CHGCAR'));
  await expect(page.getByLabel('Level')).not.toHaveValue('');
  await expect(status(page, 'Verdict')).toBeVisible();
  await app.expectToRedraw(() => type(page.getByLabel('Level'), '0.3'));
  await page.getByRole('button', { name: 'Display' }).click();
  await app.expectToRedraw(() => app.choose('Atom labels', 'element'));
  await page.getByLabel('Lattice planes').fill('110');
  await expect(page.getByText('They are 2.8284 Å apart')).toBeVisible();
  await page.keyboard.press('Escape');
  await app.press('About', 'tab');
  await app.press('Powder pattern');
  await page.getByLabel('Measured pattern').setInputFiles(join(folder, 'measured.xy'));
  await expect(page.getByRole('img', { name: /^Powder pattern .* with a measured one/ })).toBeVisible();
  await app.look('density');

  await app.press('What if', 'tab');
  await app.choose('Change', 'Cut a slab');
  await page.getByLabel('Miller indices').fill('1 1 0');
  await app.press('Apply');
  await expect(page.getByText('(1 1 0) slab')).toBeVisible();
  await app.look('slab');
  await app.press('Undo');
  await app.choose('Change', 'Add an atom');
  await page.getByLabel('Element', { exact: true }).fill('Li');
  await app.press('Apply');
  await expect(app.region('What if')).toContainText('in that place already');
});
