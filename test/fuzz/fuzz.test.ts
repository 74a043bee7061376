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

const CELL = 'data_x\n_cell_length_a 4\n_cell_length_b 4\n_cell_length_c 4\n';
const SITES = 'loop_\n_atom_site_type_symbol\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n';

// A pattern that starts over at every character of such a word would not end for hours.
it.each([
  ['letters.cif', `${CELL}${SITES}C${'s'.repeat(2e6)} 0 0 0\n`],
  ['signs.cif', `${CELL}${SITES}Cs${'+'.repeat(2e6)} 0 0 0\n`],
  ['POSCAR', `Fe\n1\n4 0 0\n0 4 0\n0 0 ${'4'.repeat(2e6)}\nFe\n1\nDirect\n0 0 0\n`],
  ['digits.xyz', `1\n\nH 0 0 ${'4'.repeat(2e6)}x\n`],
  ['blanks.smi', `CCO a${' '.repeat(2e6)}b\n`],
  ['control.json', '{"a": \x7f}'],
  ['nested.msgpack', Buffer.alloc(1e5, 0x91)],
])('reads %s to a result or to one clear sentence', async (name, content) => {
  expect(await faultIn({ name, bytes: Buffer.from(content) })).toBeUndefined();
});
