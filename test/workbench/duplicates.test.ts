import { expect, it } from 'vitest';
import { Random } from '../../src-main/base/random.ts';
import { reciprocal } from '../../src-main/chem/lattice.ts';
import { speciesAt } from '../../src-main/chem/structure.ts';
import { perturb, rotate, supercell } from '../../src-main/chem/transforms.ts';
import { diagonalMatrix, dotRows, vectorAt } from '../../src-main/chem/vector.ts';
import { DatasetWriter } from '../../src-main/jobs/import/dataset-writer.ts';
import { crystalOf, randomCrystal, reorder, sitesOf } from '../support/structures.ts';
import { openWorkbench } from '../support/workbench.ts';

const cubic = (edge, numbers, fractions) => crystalOf(diagonalMatrix([edge, edge, edge]), numbers, fractions);
const CSCL = cubic(
  4.12,
  [55, 17],
  [
    [0, 0, 0],
    [0.5, 0.5, 0.5],
  ],
);
const PEROVSKITE = cubic(
  3.97,
  [82, 22, 8, 8, 8],
  [
    [0, 0, 0],
    [0.5, 0.5, 0.5],
    [0.5, 0.5, 0],
    [0.5, 0, 0.5],
    [0, 0.5, 0.5],
  ],
);

/** The ids that are pointed out. */
function duplicatesAmong(structures, { workspace } = openWorkbench()) {
  const writer = new DatasetWriter(workspace, 'set', 'test');
  for (const [id, structure] of Object.entries(structures))
    writer.add({ id, structure, labels: new Map(), warnings: [] }, 'test');
  writer.commit();
  return workspace.entries
    .names(workspace.datasets.idOf('set'))
    .filter(({ entry }) => workspace.entries.get(entry).warnings.length > 0)
    .map(({ name }) => name)
    .sort();
}

it.each([
  ['2', CSCL],
  ['5', PEROVSKITE],
  ['135', supercell(PEROVSKITE, diagonalMatrix([3, 3, 3]))],
])('takes no frame of %s atoms that was rattled by 0.05 Å for a duplicate', (_, crystal) => {
  const random = new Random(3);
  expect(
    duplicatesAmong([crystal, ...Array.from({ length: 12 }, () => perturb(crystal, random, 0.05))]),
  ).toEqual([]);
});

it.each([3, 20, 150])('finds a crystal of %i atoms in another cell, order or rounding', (sites) => {
  const random = new Random(sites);
  const crystal = randomCrystal(random, sites);
  const rounded = crystalOf(
    crystal.lattice.map((row) => row.map((x) => Number(x.toFixed(3)))),
    sitesOf(crystal).map((site) => speciesAt(crystal, site)[0].atomicNumber),
    sitesOf(crystal).map((site) =>
      dotRows(reciprocal(crystal.lattice), vectorAt(crystal.positions, site)).map((x) =>
        Number(x.toFixed(3)),
      ),
    ),
  );
  const copies = {
    cell: supercell(crystal, [
      [1, 1, 0],
      [-1, 1, 0],
      [0, 0, 1],
    ]),
    order: reorder(crystal, random.shuffled(sitesOf(crystal))),
    origin: { ...crystal, positions: crystal.positions.map((x) => x + 0.3) },
    rounded,
    'rounded-and-turned': rotate(reorder(rounded, sitesOf(crystal).reverse()), [1, 2, 3], 40),
  };
  expect(duplicatesAmong({ crystal, ...copies })).toEqual(Object.keys(copies));
});

it('finds an entry whose formula an earlier release spelled in another way', () => {
  const workbench = openWorkbench();
  duplicatesAmong({ old: PEROVSKITE }, workbench);
  workbench.workspace.entries.db.run("UPDATE entries SET formula = 'TiPbO3'");
  expect(duplicatesAmong({ again: supercell(PEROVSKITE, diagonalMatrix([2, 1, 1])) }, workbench)).toEqual([
    'again',
  ]);
  for (const search of ['PbTiO3', 'TiPbO3', 'O6Pb2Ti2'])
    expect([...workbench.browsing.everyEntry('set', search)].map(({ formula }) => formula)).toEqual([
      'TiPbO3',
      'PbTiO3',
    ]);
  const { entries, datasets } = workbench.workspace;
  expect(entries.structuresOf(datasets.idOf('set'), 'PbTiO3')).toHaveLength(2);
});
