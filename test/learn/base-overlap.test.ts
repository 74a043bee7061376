import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, frameOf } from '../support/files.ts';
import { importInto, openWorkbench, trainOne } from '../support/workbench.ts';

const frame = (id, split, first, a) => frameOf(`id=${id} gap=${a} split=${split}`, { first, a });

it('says which test structures the base model trained on, under any id, and scores the others', async () => {
  const rest = ['Li', 'Na', 'K', 'Rb'].map((first) =>
    frame(first, first === 'Li' ? 'val' : 'train', first, 4),
  );
  const folder = folderWith({
    'base.extxyz': [...rest, frame('a', 'train', 'Cs', 4.1), frame('b', 'train', 'Tl', 3.8)].join(''),
    'next.extxyz': [
      ...rest,
      frame('x', 'test', 'Cs', 4.1),
      frame('y', 'test', 'Tl', 3.8),
      frame('z', 'test', 'Cs', 4.5),
    ].join(''),
  });
  const workbench = openWorkbench();
  for (const dataset of ['base', 'next'])
    await importInto(workbench, { dataset, paths: [join(folder, `${dataset}.extxyz`)] });
  const base = await trainOne(workbench, { dataset: 'base', targets: ['gap'] });
  const { setup, scores } = await trainOne(workbench, { dataset: 'next', targets: ['gap'], from: base.id });
  expect(setup.notices.slice(-2)).toEqual([
    expect.stringMatching(/trained on 2 of the 3 test structures/),
    expect.stringMatching(/^The honest score.* MAE/),
  ]);
  expect([scores.test.model[0].count, scores.unseen[0].count]).toEqual([3, 1]);
});
