import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { atomicNumberOf } from '../../src-main/chem/elements.ts';
import { formulaOf } from '../../src-main/chem/composition.ts';
import { fromPlainStructure } from '../../src-main/chem/structure.ts';
import { Relaxer } from '../../src-main/jobs/potential/relaxer.ts';
import { CpuPotential } from '../../src-main/potential/cpu/cpu-potential.ts';
import { readNqx } from '../../src-main/potential/nqx.ts';
import { formationEnergyOf } from '../../src-main/stability/formation-energy.ts';
import { folderWith } from './files.ts';
import { pairNqx } from './pair-potential.ts';
import { potentialPath, WHOLE_HULL } from './shared.ts';
import { crystalOf } from './structures.ts';

export const OAM = potentialPath();

/** The tests' own potential, for all that does not depend on the real world. */
export const PAIR = join(folderWith({ 'pair.nqx': pairNqx() }), 'pair.nqx');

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

/** A table of these structures, by id, each relaxed with `PAIR`. */
export async function computedPhases(structures) {
  const model = readNqx(readFileSync(PAIR));
  const potential = await CpuPotential.open(model, 1);
  const rows = ['id,formula,formation_energy_per_atom'];
  for (const [id, structure] of Object.entries(structures)) {
    const { relaxed, reason } = await new Relaxer(potential, model.sizes).settle(structure);
    if (relaxed === undefined) throw new Error(`${id}: ${reason}`);
    const energy = formationEnergyOf(fromPlainStructure(relaxed.structure), relaxed.energy);
    rows.push([id, formulaOf(structure), energy].join());
  }
  await potential.close();
  return join(folderWith({ 'phases.csv': rows.join('\n') }), 'phases.csv');
}

/** As if the user had downloaded the potential, and given this table as the Materials Project's. */
export function installDownloads(table, potential = OAM) {
  const folder = process.env.LATTICEWORK_DOWNLOADS;
  writeFileSync(join(folder, 'nequix-oam-1.nqx'), readFileSync(potential));
  writeFileSync(join(folder, 'materials-project-unlisted'), readFileSync(table));
}
