import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';

const LAUNCHER = join(import.meta.dirname, '..', '..', 'bin', 'latticework.js');

function helpOf(...flags) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [LAUNCHER, 'train', ...flags], {
    encoding: 'utf8',
  });
  return { text: stdout + stderr, status, flags: stdout.match(/(?<=^ {2})--[\w-]+/gm) ?? [] };
}

it('shows the common flags of train, and the models', () => {
  const { flags, text } = helpOf('--help');
  expect(flags).toEqual(
    expect.arrayContaining(['--dataset', '--target', '--arch', '--epochs', '--help-all']),
  );
  // Besides the two for more help, and the two global ones.
  expect(flags.length - 4).toBeLessThanOrEqual(13);
  expect(text).toMatch(/Models for signals:\n {2}\w/);
});

it('shows every flag on request', () => {
  expect(helpOf('--help-all').flags).toEqual(
    expect.arrayContaining(['--dataset', '--learning-rate', '--width', '--horizon', '--slurm']),
  );
});

it('shows a model’s own flags, in each family that has it', () => {
  const { flags, status } = helpOf('--help-model', 'dcrnn');
  expect(status).toBe(0);
  expect(flags).toContain('--horizon');
  expect(flags).not.toContain('--cutoff');
  expect(helpOf('--help-model', 'gcn').text).toMatch(/For molecules[^]*For networks/);
  expect(helpOf('--help-model', 'none')).toMatchObject({
    status: 1,
    text: expect.stringContaining('no model "none"'),
  });
});
