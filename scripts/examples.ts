// The tutorials' files in examples/, made from the app's own samples.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { csvLine } from '../src-main/base/csv.ts';
import type { StructureRecord } from '../src-main/formats/records.ts';
import { writeCif, writeXyz } from '../src-main/formats/write/text-formats.ts';
import { modelAlloys } from '../src-main/samples/alloys.ts';
import { textbookCrystals } from '../src-main/samples/textbook-crystals.ts';
import { ROOT } from './commands.ts';

const ALLOY_COUNT = 300;
const TARGET = 'formation_energy_per_atom';

function unlabelled(record: StructureRecord, id = record.id): StructureRecord {
  return { ...record, id, labels: new Map() };
}

/** The text of each file, by its name. */
export function exampleFiles(): Record<string, string> {
  const perovskite = textbookCrystals().find(({ id }) => id === 'SrTiO3-perovskite');
  if (perovskite === undefined) throw new Error('The textbook crystals lack SrTiO3.');
  const cif = writeCif(unlabelled(perovskite, 'SrTiO3'));
  const alloys = [...modelAlloys().take(ALLOY_COUNT + 1)];
  const [known, unseen] = [alloys.slice(0, ALLOY_COUNT), alloys[ALLOY_COUNT]];
  return {
    'SrTiO3.cif': cif,
    // A rough guess, as one makes it by hand: another element in the same cell.
    'MgTiO3-guess.cif': cif.replaceAll('Sr', 'Mg'),
    'alloys.extxyz': known.map((alloy) => writeXyz(unlabelled(alloy))).join(''),
    'alloys.csv': [['id', `${TARGET} (eV/atom)`], ...known.map(({ id, labels }) => [id, labels.get(TARGET)])]
      .map((row) => csvLine(row).replace('\r', ''))
      .join(''),
    'new-alloy.cif': writeCif(unlabelled(unseen, 'new-alloy')),
  };
}

if (import.meta.main)
  for (const [name, text] of Object.entries(exampleFiles()))
    writeFileSync(join(ROOT, 'examples', name), text);
