import { expect, it } from 'vitest';
import { caseOf, soundFiles } from './cases.ts';
import { faultIn } from './fault-in.ts';

const files = soundFiles(10_000);

it('makes the same damaged file from the same number', () => {
  const damaged = files.map((_, number) => caseOf(files, number));
  expect(files.map((_, number) => caseOf(files, number))).toEqual(damaged);
  const changed = damaged.filter(({ bytes }, number) => !bytes.equals(files[number].bytes));
  expect(changed.length).toBeGreaterThan(0.7 * files.length);
});

it('reads every damaged file to a result or to one clear sentence', async () => {
  const faults = [];
  for (let number = 0; number < 3000; number++) {
    const file = caseOf(files, number);
    const fault = await faultIn(file);
    if (fault !== undefined) faults.push(`${number} ${file.name}: ${fault}`);
  }
  expect(faults).toEqual([]);
});
