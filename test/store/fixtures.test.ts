// Each folder of test/fixtures was written by a release. Its files and its expectations never change.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { reportPage } from '../../src-main/report/report-page.ts';
import { restoreBackup } from '../../src-main/store/backup.ts';
import { folderWith } from '../support/files.ts';
import { expectClose } from '../support/numbers.ts';
import { openWorkbench } from '../support/workbench.ts';
import { contentOf } from '../support/workspace-content.ts';

const FIXTURES = join(import.meta.dirname, '..', 'fixtures');

describe.each(readdirSync(FIXTURES))('what version %s wrote', (version) => {
  const expected = JSON.parse(readFileSync(join(FIXTURES, version, 'expected.json'), 'utf8'));
  const expectWhole = async (folder) => {
    const { stored, predictions } = await contentOf(folder);
    expect([stored, Object.keys(predictions)]).toEqual([expected.stored, Object.keys(expected.predictions)]);
    for (const [run, values] of Object.entries(predictions))
      expectClose(values, expected.predictions[run], 1e-4);
  };

  it('opens whole, predicts the same with every model, and its paused run can be finished', async () => {
    const folder = folderWith();
    execFileSync('tar', ['-xzf', join(FIXTURES, version, 'workspace.tar.gz'), '-C', folder]);
    await expectWhole(folder);
    const { results, training, jobs } = openWorkbench(folder);
    const { id } = results.runs().find(({ status }) => status === 'paused');
    const [first] = results.epochs(id);
    await jobs.ended(training.resume(id).job);
    expect([results.run(id).status, results.epochs(id)[0]]).toEqual(['finished', first]);
  });

  it('is restored from its backup', async () => {
    const folder = join(folderWith(), 'restored');
    await restoreBackup(join(FIXTURES, version, 'backup.tar.gz'), folder);
    await expectWhole(folder);
  });
});

it('a stored run of dynamics goes on, and a report, a search and a density are still there', async () => {
  const folder = join(folderWith(), 'restored');
  await restoreBackup(join(FIXTURES, '0.2.0-simulations', 'backup.tar.gz'), folder);
  const { dynamicsRuns, trajectories, exploring, reports, browsing, jobs } = openWorkbench(folder);
  const run = dynamicsRuns.entryOf('Dynamics', 'CHGCAR');
  await jobs.ended(dynamicsRuns.resume(run, 0.01));
  expect(trajectories.view(run).frames).toBe(4);
  const [{ id }] = exploring.list();
  expect((await exploring.get(id)).findings[0].formula).toMatch(/CuZn|ZnCu/);
  expect(reportPage(reports.get(id - 1))).toMatch(/Stability of Cu.*Phonon dispersion/s);
  expect(browsing.gridValues([...browsing.everyEntry('density')][0].entry, 1)).toHaveLength(216);
});
