import { expect, it } from 'vitest';
import { folderWith } from '../support/files.ts';
import { killAtRandom } from '../support/kills.ts';

it('opens after kills at random moments, with all that was reported as done @slow', async () => {
  expect((await killAtRandom(folderWith(), 3)).broken).toEqual([]);
});
