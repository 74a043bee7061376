import { join } from 'node:path';
import { expect } from '@playwright/test';
import { cli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { test } from './app.ts';

const DUMP = `ITEM: TIMESTEP
0
ITEM: NUMBER OF ATOMS
2
ITEM: BOX BOUNDS pp pp pp
0 4.1
0 4.1
0 4.1
ITEM: ATOMS id type x y z fx fy fz
1 1 0 0 0 0.1 0 0
2 2 2 2 2 -0.1 0 0
`;

test('the import asks for the elements and the units of a dump', async ({ app, page }) => {
  await expect(page.getByRole('navigation').first()).toBeVisible();
  await app.drop(join(folderWith({ 'salt.dump': DUMP }), 'salt.dump'));
  const elements = page.getByRole('textbox', { name: 'Elements of the atom types' });
  await expect(page.getByText('2 numeric types')).toBeVisible();
  await app.look('import-types');
  await elements.fill('Cs, Xx');
  expect(await elements.evaluate((input) => input.validationMessage)).toContain('does not name an element');
  await elements.fill('Cs, Cl');
  await elements.press('Enter');
  await expect(app.region('Preview')).toContainText('Found 1 structure');
  await app.choose('LAMMPS units', 'metal');
  await expect(app.region('Preview')).toHaveText('Found 1 structure.');
  await app.look('import-answered');
  await app.press('Import');
  await expect(app.entryRows).toHaveCount(1);
  expect(await cli(app.workspace, 'list', '--dataset', 'salt')).toMatchObject([{ formula: 'CsCl' }]);
});
