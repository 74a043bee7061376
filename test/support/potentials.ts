import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Random } from '../../src-main/base/random.ts';
import { atomicNumberOf } from '../../src-main/chem/elements.ts';
import { layerShapes } from '../../src-main/potential/architecture.ts';
import { folderWith } from './files.ts';
import { potentialPath, WHOLE_HULL } from './shared.ts';
import { crystalOf } from './structures.ts';

export const OAM = potentialPath();

function npy(shape, value) {
  const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const values = new Float32Array(shape.reduce((a, b) => a * b)).map(value);
  return [
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, 'latin1'),
    Buffer.from(values.buffer),
  ];
}

/** A .nqx file with random weights, which knows the elements up to zinc. */
export function randomNqx({ channels = [32, 16, 16, 16], layers = 3, highestDegree = 3, header = {} } = {}) {
  const random = new Random(channels.length + layers);
  const atomicNumbers = Array.from({ length: 30 }, (_, index) => index + 1);
  const matrix = (rows, columns, size = 1.7) => npy([rows, columns], () => random.between(-size, size));
  const arrays = layerShapes({ atomicNumbers, channels, highestDegree, layers }).flatMap(
    ({ inputs, messages, mixed, filters }) => [
      ...[matrix(8, 16, 3), matrix(16, 16, 0.7), matrix(16, filters, 1)],
      ...inputs.map((count) => matrix(count, count)),
      ...messages.map((count, degree) => matrix(count, mixed[degree])),
      ...inputs.slice(0, mixed.length).map((count, degree) => matrix(count, mixed[degree])),
      ...mixed.map((count) => npy([count], () => random.between(3, 8))),
    ],
  );
  const line = JSON.stringify({
    atomic_numbers: atomicNumbers,
    cutoff: 4.5,
    hidden_irreps: channels.map((count, degree) => `${count}x${degree}${'eo'[degree % 2]}`).join(' + '),
    lmax: highestDegree,
    n_layers: layers,
    ...{ radial_basis_size: 8, radial_mlp_size: 16, radial_mlp_layers: 2, radial_polynomial_p: 6 },
    ...{ layer_norm: true, index_weights: false, avg_n_neighbors: 20, scale: 0.8, shift: -4 },
    ...header,
  });
  const offsets = npy([atomicNumbers.length], () => random.between(-1, 1));
  return Buffer.concat([Buffer.from(`${line}\n`), ...offsets, ...arrays.flat(), ...matrix(channels[0], 1)]);
}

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
