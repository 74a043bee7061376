import { join } from 'node:path';
import { expect } from '@playwright/test';
import { Random } from '../../src-main/base/random.ts';
import { substitute } from '../../src-main/chem/substitution.ts';
import { perturb, scaleSpace, supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix } from '../../src-main/chem/vector.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { folderWith } from '../support/files.ts';
import { computedPhases, installDownloads, OAM, PAIR, phasesWithin } from '../support/potentials.ts';
import { hasShared, NO_SHARED, WHOLE_HULL } from '../support/shared.ts';
import { textbook } from '../support/structures.ts';
import { test } from './app.ts';

const verdict = (page) => page.getByRole('status', { name: 'Verdict' });

test('a verdict, a substitution that relaxes, and its phase diagram', async ({ app, page }) => {
  await app.press('Predict an example');
  await expect(verdict(page)).toHaveText('Near the hull');
  await page.getByText('Free downloads give a surer verdict').click();
  await expect(app.region('Verdict')).toContainText(/the bundled potential.*2\.9 MB.*MIT.*Koker.*CC BY 4\.0/);
  await app.look('verdict-downloads');
  const phases = {
    tausonite: textbook('SrTiO3-perovskite'),
    cubic: substitute(textbook('SrTiO3-perovskite'), new Map([[38, 20]]), true),
  };
  installDownloads(await computedPhases(phases), PAIR);
  await page.reload();
  await expect(verdict(page)).toHaveText('Near the hull');
  await expect(app.region('Verdict')).toContainText(/matches the known SrTiO3 \(tausonite.*PBE.*0 K/);
  await app.press('Band gap and other quick estimates');
  await expect(app.region('Prediction')).not.toContainText(/formation|chance/);
  await app.look('verdict');
  await app.press('Show on the atoms');
  await app.expectToRedraw(() => app.press('Colour by element'));

  await app.press('What if', 'tab');
  await app.choose('Element to replace', 'Sr');
  await page.getByLabel('New element').fill('Ca');
  await app.press('Apply');
  await expect(app.region('Relaxation')).toContainText(/Converged in \d+ steps, as Pm-3m/);
  await app.look('what-if-relaxed');
  const cell = page.getByRole('status', { name: 'Cell' });
  const relaxed = await cell.textContent();
  await app.press('Before');
  await expect(cell).not.toHaveText(relaxed);
  await app.press('Keep the result');
  await expect(verdict(page)).toHaveText('Near the hull');
  await app.press('Export…');
  expect(String(await app.saved('Export'))).toMatch(/_cell_length_a [\s\S]*Ca1/);

  await app.press('Phase diagram', 'link');
  await expect(page.getByRole('img', { name: /^Phase diagram of Ca-Ti-O with 4 stable/ })).toBeVisible();
  await page.goBack();
  await expect(page.getByText('Sr → Ca; relaxed')).toBeVisible();
  await app.press('Save as new…');
  await app.press('Save');
  await expect(page.getByRole('link', { name: 'My candidates' }).last()).toBeVisible();
  await expect(verdict(page)).toHaveText('Near the hull');
});

test('a long relaxation is stopped, and a dataset is screened @slow', async ({ app, page }) => {
  installDownloads(await computedPhases({ periclase: textbook('MgO-rock-salt') }), PAIR);
  await page.reload();
  // So far from any crystal that it needs hundreds of steps.
  const swollen = scaleSpace(supercell(textbook('MgO-rock-salt'), diagonalMatrix([4, 4, 4])), 1.4);
  const large = perturb(swollen, new Random(1), 0.8);
  const cif = writeCif({ id: 'large', structure: large, labels: new Map(), warnings: [] });
  await app.drop(join(folderWith({ 'large.cif': cif }), 'large.cif'));
  await expect(app.region('Verdict')).toContainText('With 512 atoms');
  await app.press('Relax');
  await page.getByLabel(/^To\b/).fill('0.0001');
  await app.press('Start');
  await expect(page.getByRole('img', { name: /^Largest force/ })).toBeVisible();
  await app.press('Stop');
  await expect(app.region('Relaxation').getByRole('alert')).toHaveText('The relaxation was stopped.');
  await app.look('relaxation-stopped');

  await app.press('Import', 'link');
  await app.press('Browse them');
  await app.press('Screen all', 'link');
  await expect(page.getByRole('radio', { name: /^Relax each/ })).toBeChecked();
  await app.look('screen-form-relaxing');
  await app.press('Assess all');
  await expect(page.getByRole('button', { name: 'Export…' })).toBeVisible();
  const row = (id) => app.region('Ranking').getByRole('row', { name: new RegExp(id) });
  await expect(row('MgO-rock-salt')).toContainText(/Near the hull\s*known/);
  // With pairs alone, four neighbours bind far less than twelve.
  await expect(row('Si-diamond')).toContainText('Unstable');
  await expect(row('GaAs')).toContainText(/Unknown.*no compound of Ga-As/);
  await app.look('verdict-ranking');
});

test.describe('with the published potential and the real hull', () => {
  test.skip(!hasShared, NO_SHARED);

  test('from the downloads to a verdict, a substitution that relaxes, and its phase diagram', async ({
    app,
    page,
  }) => {
    await app.press('Predict an example');
    await page.getByText('Free downloads give a surer verdict').click();
    await expect(app.region('Verdict')).toContainText(/2\.9 MB.*MIT.*Koker.*CC BY 4\.0/);
    for (const [name, file] of [
      ['materials-project', WHOLE_HULL],
      ['nequix-oam-1', OAM],
    ]) {
      const row = page.getByRole('group', { name });
      await row.locator('input[type=file]').setInputFiles(file);
      if (file === WHOLE_HULL) await expect(row).toContainText('Your file');
    }
    await expect(app.region('Verdict')).toContainText(
      /matches the known SrTiO3 \(mp-.*nequix-oam-1.*PBE.*0 K/,
    );
    await expect(verdict(page)).toHaveText('Near the hull');
    await app.press('Band gap and other quick estimates');
    await expect(app.region('Prediction')).not.toContainText(/formation|chance/);

    await app.press('Show on the atoms');
    await app.expectToRedraw(() => app.press('Colour by element'));

    await app.press('What if', 'tab');
    await app.choose('Element to replace', 'Sr');
    await page.getByLabel('New element').fill('Pb');
    await app.press('Apply');
    const cell = page.getByRole('status', { name: 'Cell' });
    // Cubic PbTiO3 is 3.97 Å wide.
    await expect(cell).toHaveText(/^3\.9[5-9]\d × /);
    await expect(app.region('Relaxation')).toContainText(/Converged in \d+ steps, as Pm-3m/);
    await app.press('Before');
    await expect(cell).toHaveText(/^3\.5\d\d × /);

    await page.getByLabel('Shake loose').check();
    await page.getByLabel(/^To\b/).fill('0.005');
    await app.press('Relax again');
    await expect(app.region('Relaxation')).toContainText(/Converged in \d+ steps, as (?!Pm-3m)/);
    await app.press('Keep the result');
    await expect(verdict(page)).toHaveText('Near the hull');
    await app.press('Export…');
    expect(String(await app.saved('Export'))).toMatch(/_cell_length_a [34]\.[\s\S]*Pb1/);

    await app.press('Phase diagram', 'link');
    await expect(page.getByRole('img', { name: /^Phase diagram of Pb-Ti-O with \d\d stable/ })).toBeVisible();
    await app.look('whole-hull');
    await page.goBack();
    await expect(page.getByText('Sr → Pb; relaxed')).toBeVisible();
    await app.press('Save as new…');
    await app.press('Save');
    await expect(page.getByRole('link', { name: 'My candidates' }).last()).toBeVisible();
    await expect(verdict(page)).toHaveText('Near the hull');
  });

  test('the textbook’s crystals are screened', { tag: '@slow' }, async ({ app, page }) => {
    installDownloads(phasesWithin('Na', 'Cl', 'Mg', 'O', 'Si', 'Sr', 'Ti', 'C'));
    await page.reload();
    await app.press('Import', 'link');
    await app.press('Browse them');
    await app.press('Screen all', 'link');
    await expect(page.getByRole('radio', { name: /^Relax each/ })).toBeChecked();
    await app.press('Assess all');
    await expect(page.getByRole('button', { name: 'Export…' })).toBeVisible();
    const row = (id) => app.region('Ranking').getByRole('row', { name: new RegExp(id) });
    await expect(row('Si-diamond')).toContainText(/Near the hull\s*known/);
    await expect(row('C-diamond')).toContainText('Unstable');
    await expect(row('GaAs')).toContainText(/Unknown.*no compound of Ga-As/);
  });
});

test('an edit gets a first look from the bundled potential while the better one works @slow', async ({
  app,
  page,
}) => {
  installDownloads(await computedPhases({ tausonite: textbook('SrTiO3-perovskite') }), PAIR);
  await page.reload();
  await app.press('Predict an example');
  await expect(verdict(page)).toHaveText('Near the hull');
  const released = Promise.withResolvers();
  await page.route(/structures\/verdict/, async (route) => {
    if (route.request().postDataJSON().potential !== 'bundled') await released.promise;
    await route.continue();
  });
  await app.press('What if', 'tab');
  await app.choose('Element to replace', 'Sr');
  await page.getByLabel('New element').fill('Ca');
  await app.press('Apply');
  await expect(app.region('Verdict')).toContainText('a first look with the bundled potential');
  await app.look('first-look');
  released.resolve();
  await expect(app.region('Verdict')).not.toContainText(/a first look|Relaxing…/);
  await expect(verdict(page)).toBeVisible();
});
