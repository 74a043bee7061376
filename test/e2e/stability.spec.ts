import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import { KEY, material, startMaterialsProject } from '../support/materials-project.ts';
import { sharedPath } from '../support/shared.ts';
import { test } from './app.ts';
import { csvOf, fileWith, testOnBoth } from './inputs.ts';

const diagram = (page) => page.getByRole('img', { name: /^Phase diagram/ });

async function showSystem(page, system) {
  await page.getByRole('combobox', { name: 'System' }).fill(system);
  await page.keyboard.press('Enter');
  await expect(diagram(page)).toHaveAccessibleName(new RegExp(`of ${system} with`));
}

/** Every formula of up to two atoms of each element. The energies lie on a bowl, so all 61 and the four elements are stable. */
function bowlOfPhases() {
  const symbols = ['Li', 'Co', 'Ni', 'O'];
  const rows = Array.from({ length: 81 }, (_, code) =>
    symbols.map((_, place) => Math.floor(code / 3 ** place) % 3),
  )
    .filter((amounts) => amounts.includes(1) && amounts.filter(Boolean).length > 1)
    .map((amounts) => {
      const atoms = amounts.reduce((a, b) => a + b);
      return [
        amounts.map((amount, place) => (amount ? symbols[place] + amount : '')).join(''),
        2 * amounts.reduce((energy, amount) => energy + (amount / atoms) ** 2, -1),
      ];
    });
  return fileWith('Li-Co-Ni-O.csv', csvOf([['formula', 'formation_energy_per_atom'], ...rows]));
}

testOnBoth(
  'candidates are made, screened against a hull, drawn on it and written out @slow',
  {
    own: () => ({ table: bowlOfPhases(), stable: /65 stable phases/ }),
    real: () => ({ table: sharedPath('data', 'convex-hull', 'Li-Co-Ni-O.csv'), stable: /24 stable phases/ }),
  },
  async ({ app, page }, { table, stable }) => {
    await app.press('Stability', 'link');
    await app.look('stability-empty');
    await page.getByTestId('phase-table').setInputFiles(table);
    await showSystem(page, 'Li-Co-Ni-O');
    await expect(diagram(page)).toHaveAccessibleName(stable);
    await app.look('quaternary');

    await app.press('Import', 'link');
    await app.press('Browse them');
    await page.getByRole('button', { name: 'More' }).click();
    await app.press('Make candidates by substitution…');
    for (const [row, from] of ['Co', 'Mg', 'Ti', 'Al'].entries()) {
      if (row > 0) await app.press('Replace another');
      await page.getByPlaceholder('Sr', { exact: true }).last().fill(from);
      await page.getByPlaceholder('Ca, Ba').last().fill('Li, Co, Ni');
    }
    await app.look('substitute');
    await app.press('Make candidates');
    await expect(page.getByRole('dialog')).toContainText('cannot balance');
    await app.press('Done');
    await app.press('Screen all', 'link');
    await page.getByRole('radio', { name: /^Quick estimate/ }).check();
    await app.choose('Known phases', { index: 2 });
    await app.look('screen-form');
    await app.press('Predict all');
    await expect(page.getByRole('button', { name: 'Export…' })).toBeVisible();
    await page.getByRole('searchbox').fill('within:Li-Co-Ni-O');
    await expect(app.region('Ranking')).not.toContainText('Sr');
    await expect(app.region('Ranking')).toContainText('LiNiO2');
    await app.look('ranking');

    await app.press('Compute next', 'tab');
    await page.getByLabel('The best').fill('3');
    await expect(app.region('Suggestions').getByRole('link')).toHaveCount(3);
    await app.look('compute-next');
    await app.press('Save DFT inputs…');
    await page.getByRole('radio', { name: /^POSCAR/ }).check();
    expect(Object.keys(unzipSync(await app.saved('Export')))).toHaveLength(3);

    await app.press('Show on the hull', 'link');
    await showSystem(page, 'Li-Ni-O');
    await expect(diagram(page)).not.toHaveAccessibleName(/ 0 candidates/);
    await app.look('ternary');
    await showSystem(page, 'Co-O');
    await app.look('binary');
    await app.region('Phases').getByRole('link').first().click();
    await app.choose('Known phases', { index: 1 });
    await expect(page.getByLabel('Distance to the hull', { exact: true })).toHaveText(/\d/);
    await app.look('against-the-hull');
  },
);

test('a table is read again in the unit that is chosen @slow', async ({ app, page }) => {
  await app.press('Stability', 'link');
  await page.getByTestId('phase-table').setInputFiles({
    name: 'oxides.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('formula,formation_energy\nNa2O,-4.3\nNaO2,-2.7\n'),
  });
  await expect(page.getByRole('alert')).toContainText('taken as eV/atom');
  await app.look('table-in-doubt');
  await page.getByRole('combobox', { name: 'Unit' }).selectOption('eV/formula');
  await app.press('Read oxides.csv again');
  await expect(page.getByRole('alert')).toBeHidden();
  await expect(page.getByText(/[-−]1\.433/).first()).toBeVisible();
  await expect(page.getByRole('option', { name: /^oxides\.csv/ })).toHaveCount(1);
});

test('a system that is being typed survives an answer from the server', async ({ app, page }) => {
  const typed = Promise.withResolvers();
  await page.route(/\/systems\?/, async (route) => {
    await typed.promise;
    await route.continue();
  });
  await app.press('Stability', 'link');
  await page.getByTestId('phase-table').setInputFiles({
    name: 'phases.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('formula,formation_energy_per_atom\nLi2O,-2.1\nNiO,-1.2\nNiO2,-0.7\n'),
  });
  await page.getByRole('combobox', { name: 'System' }).pressSequentially('Li-');
  await expect(diagram(page)).toBeHidden();
  typed.resolve();
  await expect(diagram(page)).toHaveAccessibleName(/of Ni-O with/);
  await page.keyboard.press('O');
  await expect(page.getByRole('combobox', { name: 'System' })).toHaveValue('Li-O');
  await page.keyboard.press('Enter');
  await expect(diagram(page)).toHaveAccessibleName(/of Li-O with/);
});

test(
  'the Materials Project is searched, and a system fetched as a hull',
  { tag: '@slow' },
  async ({ app, page }) => {
    const service = await startMaterialsProject([
      material(1, 'Li'),
      material(2, 'O O'),
      material(3, 'Li Li O'),
      material(4, 'Li Fe O O'),
    ]);
    await app.stop();
    await app.start();
    await app.press('Fetch', 'link');
    await page.getByLabel('API key').fill('x'.repeat(32));
    await app.press('Save the key');
    for (const name of ['Li, Lithium', 'O, Oxygen']) await app.press(name);
    await app.press('Search');
    await expect(page.getByRole('alert')).toContainText('does not accept this API key');
    await app.press('Forget it');
    await page.getByLabel('API key').fill(KEY);
    await app.look('fetch');
    await app.press('Save the key');
    await app.press('Search');
    await expect(page.getByRole('dialog')).toContainText('2 structures found');
    await app.press('Download');
    await expect(app.entryRows).toHaveText([/mp-3/, /mp-4/]);

    await app.press('Fetch', 'link');
    await page.getByLabel('Chemical system').fill('Li-O');
    await app.press('Fetch Li-O as a hull reference');
    await expect(diagram(page)).toHaveAccessibleName(/Li-O with 3 stable/);
    await expect(page.getByText('too few to trust')).toBeVisible();

    await app.press('Fetch', 'link');
    for (const tab of ['OPTIMADE', 'PubChem', 'Web address']) {
      await app.press(tab, 'tab');
      await app.look(`fetch-${tab.toLowerCase().replace(' ', '-')}`);
    }
    service.close();
  },
);
