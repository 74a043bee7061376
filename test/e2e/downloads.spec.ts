import { join } from 'node:path';
import { expect } from '@playwright/test';
import { folderWith } from '../support/files.ts';
import { breaksOff, PHASE_TABLE, publishedWeights, startMirror } from '../support/mirror.ts';
import { hasShared } from '../support/shared.ts';
import { test } from './app.ts';

test('published files are fetched, paused, resumed, given by hand and removed @slow', async ({
  app,
  page,
}) => {
  const weights = hasShared ? publishedWeights('nequix-oam-1.nqx') : Buffer.alloc(2e6);
  const { faults } = await startMirror((file) =>
    file.endsWith('.nqx') ? weights : Buffer.from('another file'),
  );
  faults.push(breaksOff(weights, 1e6, 'stall'));
  await app.stop();
  await app.start();
  await app.press('Settings', 'link');
  const [potential, table] = ['nequix-oam-1', 'materials-project'].map((name) =>
    page.getByRole('group', { name, exact: true }),
  );
  await expect(potential).toContainText('2.9 MB. Licence: MIT. Cite Koker');

  await app.press('Download the recommended files');
  await expect(potential).toContainText('Downloading');
  await potential.getByRole('button', { name: 'Pause' }).click();
  await expect(potential).toContainText('so far');
  await expect(table.getByRole('alert')).toContainText('does not have the hash');
  await app.look('downloads');

  await table.locator('input').setInputFiles(join(folderWith({ 'mine.csv': PHASE_TABLE }), 'mine.csv'));
  await expect(table).toContainText('Your file, not the listed one');
  await expect(table.getByRole('status')).toContainText('a table of 3 phases');
  await expect(app.region('Jobs')).not.toContainText('materials-project');
  await app.region('Jobs').getByRole('button', { name: 'Resume' }).click();
  // Only the published weights have the listed hash, and are kept.
  await expect(potential).toContainText(hasShared ? 'On this computer' : 'does not have the hash');
  const kept = hasShared ? potential : table;
  await kept.getByRole('button', { name: 'Remove' }).click();
  await expect(kept.getByRole('button', { name: 'Download' })).toBeVisible();
});
