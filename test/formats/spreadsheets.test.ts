import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { walkBytes } from '../../src-main/formats/containers/walk-inputs.ts';
import { zipOf } from '../support/files.ts';
import { workbookOf } from '../support/workbooks.ts';

const SHEET = 'xl/worksheets/sheet1.xml';
const sound = () =>
  workbookOf({
    Data: [
      ['id', 'gap'],
      ['a', 1],
    ],
  });
const open = async (bytes) => (await Array.fromAsync(walkBytes('a.xlsx', bytes)))[0];

/** A part for which `change` gives nothing is left out. */
function withPart(name, change) {
  const parts = Object.entries(unzipSync(sound())).map(([own, bytes]) => [
    own,
    Buffer.from(bytes).toString(),
  ]);
  return zipOf(
    Object.fromEntries(
      parts
        .map(([own, text]) => [own, own === name ? change(text) : text])
        .filter(([, text]) => text !== undefined),
    ),
  );
}

it.each([
  ['cut short', () => sound().subarray(0, -10), /damaged: it cannot be unpacked/],
  [
    'overwritten',
    () => sound().fill(7, sound().indexOf(SHEET) + 40, sound().indexOf(SHEET) + 50),
    /cannot be unpacked/,
  ],
  ['without a sheet', () => withPart(SHEET, () => undefined), /damaged: a sheet is missing/],
  ['with broken XML', () => withPart(SHEET, (text) => text.replace('</row>', '<')), /damaged: a sheet/],
  [
    'with an endless row',
    () => withPart(SHEET, (text) => text.replace('r="2"', 'r="2e9"')),
    /no proper address/,
  ],
  [
    'with a far cell',
    () => withPart(SHEET, (text) => text.replace('"B2"', '"XFD1000000"')),
    /spans more than/,
  ],
])('a workbook %s is refused in a sentence', async (_, make, reason) => {
  expect((await open(make())).error.message).toMatch(reason);
});

it('a wrong length in a member’s own header does no harm', async () => {
  const bytes = sound();
  bytes.writeUInt32LE(0xffffff, bytes.indexOf(SHEET) - 12);
  expect((await open(bytes)).bytes.toString()).toContain('"a","1"');
});
