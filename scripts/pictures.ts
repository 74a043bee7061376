// The manual's pictures, from the built app, its samples and examples/. The recommended files must have been downloaded.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { cli, startCli } from '../test/support/cli.ts';
import { findBrowser } from './browser.ts';
import { build } from './build.ts';
import { ROOT } from './commands.ts';

await build();
const workspace = mkdtempSync(join(tmpdir(), 'latticework-pictures-'));
for (const sample of ['textbook', 'alloys']) await cli(workspace, 'import', '--sample', sample);
await cli(workspace, 'screen', '--dataset', 'Sample alloys (not DFT)', '--no-relax');
// The tutorials' commands, in the order that gives the pages below their numbers.
process.chdir(join(ROOT, 'examples'));
for (const command of [
  'import MgTiO3-guess.cif --dataset guesses',
  'import alloys.extxyz --labels alloys.csv --dataset alloys',
  'train --dataset alloys --target formation_energy_per_atom --epochs 30 --workers 2',
  'import SrTiO3.cif --dataset parent',
  'substitute --dataset parent --replace Sr=Ca,Sr,Ba --replace Ti=Ti,Zr,Hf,Si,Ge,Sn --into perovskites',
  'screen --dataset perovskites',
])
  await cli(workspace, ...command.split(' '));
const server = startCli<{ url: string }>(workspace, 'serve');
const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: ['--enable-unsafe-swiftshader'],
});
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  const save = async (name: string): Promise<void> => {
    // Plots and the viewer draw a moment after their data has come.
    await page.waitForTimeout(2000);
    await page.screenshot({ path: join(ROOT, 'docs', 'pictures', `${name}.png`) });
  };
  await page.goto((await server.lineWhere(() => true)).url);
  await page.getByTitle('Sample alloys').click();
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('tab', { name: 'Map' }).click();
  await page.getByRole('link', { name: 'alloy-002' }).hover();
  await save('dataset');

  await page.emulateMedia({ colorScheme: 'light' });
  await page.getByTitle('Textbook crystals').click();
  await page.getByRole('searchbox').fill('spinel');
  await page.getByRole('table').getByRole('link', { name: 'MgAl2O4-spinel' }).click();
  await page.getByLabel('Style').selectOption('polyhedra');
  await page.getByRole('button', { name: 'Show the relaxation' }).click();
  await save('prediction');

  await page.getByTitle('guesses').click();
  await page.getByRole('table').getByRole('link', { name: 'MgTiO3-guess' }).click();
  await page.getByRole('button', { name: 'Show the relaxation' }).click();
  await page.getByLabel('Shake loose').check();
  // The shake is seeded by the clock, and not every one ends in the tutorial's minimum.
  await page.evaluate(() => {
    Date.now = () => 0;
  });
  await page.getByRole('button', { name: 'Relax again' }).click();
  await page.getByText(/Converged in \d+ steps, as (?!Pm-3m)/).waitFor();
  await page.waitForTimeout(3000);
  await page.getByRole('button', { name: 'Keep the result' }).click();
  await page.getByRole('status', { name: 'Verdict' }).getByText('Metastable').waitFor();
  await save('verdict');
  await page.reload();

  await page.getByTitle('parent', { exact: true }).click();
  await page.getByRole('table').getByRole('link', { name: 'SrTiO3' }).click();
  await page.getByLabel('Style').selectOption('ball and stick');
  await page.getByRole('link', { name: 'Full stability report' }).click();
  await page.getByRole('button', { name: 'Save the report' }).waitFor();
  await save('report');

  await page.getByRole('link', { name: 'Explore' }).click();
  await page.getByLabel('Formula or system').fill('Li-O');
  await page.getByLabel('Minutes').fill('0.3');
  await page.getByRole('button', { name: 'Explore' }).click();
  await page.getByRole('link', { name: /^Open / }).waitFor();
  await save('explore');

  await page.setViewportSize({ width: 1280, height: 800 });
  await page.goto(new URL('#/training/runs/1', page.url()).href);
  await page.getByRole('img', { name: /^Parity plot/ }).waitFor();
  await save('training');

  await page.goto(new URL('#/screening/2', page.url()).href);
  await page.getByRole('region', { name: 'Ranking' }).waitFor();
  await save('screening');
} finally {
  await browser.close();
  server.child.kill();
  await server.ended;
  rmSync(workspace, { recursive: true });
}
