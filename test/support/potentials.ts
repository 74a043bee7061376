import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { atomicNumberOf } from '../../src-main/chem/elements.ts';
import { folderWith } from './files.ts';
import { potentialPath, WHOLE_HULL } from './shared.ts';
import { crystalOf } from './structures.ts';

export const OAM = potentialPath();

/** `sites` is like "Na 0 0 0; Cl .5 .5 .5", in fractions of the cell. */
export function crystal(lattice, sites) {
  const rows = sites.split(';').map((text) => text.trim().split(/\s+/));
  return crystalOf(
    lattice,
    rows.map(([symbol]) => atomicNumberOf(symbol)),
    rows.map((row) => row.slice(1).map(Number)),
  );
}

/** The primitive cell of a face-centred cube of this edge. */
export const faceCentred = (a) => [
  [0, a / 2, a / 2],
  [a / 2, 0, a / 2],
  [a / 2, a / 2, 0],
];

/** A table of the real phases that hold no element but these, which is read much sooner than all. */
export function phasesWithin(...symbols) {
  const [heading, ...rows] = gunzipSync(readFileSync(WHOLE_HULL)).toString().trim().split('\n');
  const kept = rows.filter((row) =>
    row
      .split(',')[0]
      .match(/[A-Z][a-z]?/g)
      .every((symbol) => symbols.includes(symbol)),
  );
  const table = [heading, ...kept].map((row) => row.split(',').slice(0, 3).join()).join('\n');
  return join(folderWith({ 'phases.csv': table }), 'phases.csv');
}

/** As if the user had downloaded the potential, and given this table as the Materials Project's. */
export function installDownloads(table) {
  const folder = process.env.LATTICEWORK_DOWNLOADS;
  writeFileSync(join(folder, 'nequix-oam-1.nqx'), readFileSync(OAM));
  writeFileSync(join(folder, 'materials-project-unlisted'), readFileSync(table));
}
