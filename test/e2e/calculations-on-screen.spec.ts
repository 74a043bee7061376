import { join } from 'node:path';
import { expect } from '@playwright/test';
import { folderWith } from '../support/files.ts';
import { ironRun } from '../support/iron-run.ts';
import { test } from './app.ts';

test('forces and moments are drawn until an edit, and a run’s curves move its player', async ({
  app,
  page,
}) => {
  const folder = folderWith({ 'iron.extxyz': ironRun(1), 'relax.extxyz': ironRun(11, { unconverged: [5] }) });
  const legend = page.getByRole('group', { name: 'Legend' });
  await app.drop(join(folder, 'iron.extxyz'));
  await expect(app.region('Calculation')).toContainText(/−7.5000 eV.*2.0000 eV\/Å.*−1.602 GPa/);
  await expect(legend).toContainText(/1 Å = 1.5 eV\/Å.*1 Å = 1.5 µB/);
  await app.expectToRedraw(() => legend.getByRole('checkbox', { name: /forces/i }).uncheck());
  await legend.getByRole('checkbox', { name: /forces/i }).check();
  await app.press('Sites', 'tab');
  await app.press('Fe 1');
  await expect(page.getByLabel('Measurement')).toContainText(/force 2 eV\/Å \(2.000.*moment 2.2 µB/);
  await app.press('About', 'tab');
  await expect(app.region('Labels')).not.toContainText('stress');
  await app.press('Primitive cell');
  await expect(legend).not.toContainText('eV/Å');
  await expect(app.region('Calculation')).toBeHidden();

  await app.drop(join(folder, 'relax.extxyz'));
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  await expect(page.getByRole('dialog')).toContainText('did not converge in 1 of its 11 steps');
  await app.press('Done');
  await expect(app.region('Viewer')).toContainText(/too short to see.*Frame 11 of 11/);
  const plot = page.getByRole('img', { name: 'Largest force (eV/Å) by step' });
  const { width } = await plot.boundingBox();
  await app.expectToRedraw(() => plot.click({ position: { x: 56 + (width - 68) / 2, y: 50 } }));
  await expect(app.region('Viewer')).toContainText(/0.0625 eV\/Å.*such as this one.*Frame 6 of 11/);
  await page.getByRole('slider', { name: 'Frame' }).fill('0');
  await expect(app.region('Viewer')).toContainText(/1 Å = 1.5 eV\/Å.*Largest force: 2 eV\/Å/);
  await app.look('run');
});
