// What the browser tests drop on the window. A flow always runs on files that the project makes, and among the slow tests
// also on real ones.
import { join } from 'node:path';
import { Random } from '../../src-main/base/random.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { modelAlloys } from '../../src-main/samples/alloys.ts';
import { folderWith, zipOf } from '../support/files.ts';
import { hasShared, NO_SHARED } from '../support/shared.ts';
import { test } from './app.ts';

/** Declares the flow once for each. `own` and `real` give its input, with what the screens should then show. */
export function testOnBoth(title, { own, real }, flow) {
  test(title, async ({ app, page }) => flow({ app, page }, await own()));
  test.describe(() => {
    test.skip(!hasShared, NO_SHARED);
    test(`${title}, with real data`, { tag: '@slow' }, async ({ app, page }) => flow({ app, page }, real()));
  });
}

export function fileWith(name, content) {
  return join(folderWith({ [name]: content }), name);
}

export function csvOf(rows) {
  return rows.map((cells) => cells.join()).join('\n');
}

/** The first sample alloys as a zip of CIF files, with their energies, and made-up distances to the hull and band gaps. */
export function alloyArchive(count) {
  const alloys = modelAlloys().take(count).toArray();
  const cifs = alloys.map((alloy) => [`${alloy.id}.cif`, writeCif({ ...alloy, labels: new Map() })]);
  const table = csvOf([
    ['id', 'formation_energy_per_atom', 'energy_above_hull', 'band_gap'],
    ...alloys.map(({ id, labels }, index) => [
      id,
      labels.get('formation_energy_per_atom'),
      (index % 5) / 20,
      (index % 7) / 10,
    ]),
  ]);
  return {
    alloys,
    file: fileWith('alloys.zip', zipOf({ ...Object.fromEntries(cifs), 'labels.csv': table })),
  };
}

/** Rings with a chain, labelled by its length. */
export function moleculeTable() {
  const rings = { benzene: 'c1ccccc1', pyridine: 'c1ccncc1', thiophene: 'c1ccsc1', oxolane: 'C1CCOC1' };
  const rows = Object.entries(rings).flatMap(([name, ring]) =>
    Array.from({ length: 10 }, (_, index) => [
      `${name}-${index + 1}`,
      'C'.repeat(index + 1) + ring,
      index + 1,
    ]),
  );
  return fileWith('chains.csv', csvOf([['name', 'smiles', 'chain'], ...rows]));
}

/** An XDATCAR of 27 cells, in which lithium walks at random while phosphorus and sulphur only shiver. */
export function hoppingTrajectory() {
  const random = new Random(1);
  const cells = Array.from({ length: 27 }, (_, cell) => [
    cell % 3,
    Math.floor(cell / 3) % 3,
    Math.floor(cell / 9),
  ]);
  const sitesAt = (offset) => cells.map((cell) => cell.map((place, axis) => (place + offset[axis]) / 3));
  const moved = (sites, reach) =>
    sites.map((site) => site.map((part) => part + random.between(-reach, reach)));
  const frame = [
    [0, 0, 0],
    [0.5, 0, 0],
    [0, 0.5, 0],
    [0, 0, 0.5],
  ].flatMap(sitesAt);
  let lithium = sitesAt([0.5, 0.5, 0.5]);
  const steps = Array.from({ length: 120 }, (_, step) => {
    lithium = moved(lithium, 0.05);
    const rows = [...lithium, ...moved(frame, 0.004)].map((site) =>
      site.map((part) => (part - Math.floor(part)).toFixed(6)).join(' '),
    );
    return [`Direct configuration= ${step + 1}`, ...rows].join('\n');
  });
  return fileWith('XDATCAR', `hopping\n12.3\n1 0 0\n0 1 0\n0 0 1\nLi P S\n27 27 81\n${steps.join('\n')}\n`);
}

/** A wave that runs round a ring of six sensors, for 150 steps. */
export function ringSignal() {
  const nodes = [0, 1, 2, 3, 4, 5];
  const signal = {
    edges: nodes.map((node) => [node, (node + 1) % nodes.length]),
    node_ids: Object.fromEntries(nodes.map((node) => [`sensor-${node}`, node])),
    FX: Array.from({ length: 150 }, (_, step) => nodes.map((node) => Math.sin(step / 2 + node))),
  };
  return fileWith('ring.json', JSON.stringify(signal));
}

/** A folder with a ring of 60 nodes in three classes, each joined to the next two, so that it is full of triangles. */
export function ringNetwork() {
  const nodes = Array.from({ length: 60 }, (_, node) => node);
  const splitOf = (node) => ['test', 'val'][node % 5] ?? 'train';
  const folder = folderWith({
    'ring/edges.csv': csvOf([
      ['source', 'target'],
      ...nodes.flatMap((node) => [1, 2].map((step) => [`n${node}`, `n${(node + step) % nodes.length}`])),
    ]),
    'ring/nodes.csv': csvOf([
      ['node', 'height', 'class', 'split'],
      ...nodes.map((node) => [`n${node}`, node / 60, 'abc'[Math.floor(node / 20)], splitOf(node)]),
    ]),
  });
  return join(folder, 'ring');
}
