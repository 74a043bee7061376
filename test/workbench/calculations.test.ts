import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { computedValuesOf } from '../../src-main/formats/calculation-labels.ts';
import { walkInputs } from '../../src-main/formats/containers/walk-inputs.ts';
import { readFiles } from '../../src-main/formats/read-files.ts';
import { readFile } from '../../src-main/formats/read-structures.ts';
import { canStream } from '../../src-main/formats/recognise.ts';
import { cli } from '../support/cli.ts';
import { folderWith, frameOf, rockSaltCif, zipOf } from '../support/files.ts';
import { near } from '../support/outputs.ts';
import { readAll } from '../support/structures.ts';
import { outcarOf, POSCAR, step, STEPS, STRESS, vasprunOf } from '../support/vasp-outputs.ts';
import { importInto, labelsById, openWorkbench } from '../support/workbench.ts';

const killed = [step(0.5, -7), step(0.52, -8), step(0.53, -9)];

const TREE = {
  'oxide/relax/INCAR': 'ISPIN = 2\n',
  'oxide/relax/POSCAR': POSCAR,
  'oxide/relax/CONTCAR': POSCAR.replace('0.5 0.5 0.5', '0.51 0.5 0.5'),
  'oxide/relax/OUTCAR': outcarOf(),
  'oxide/relax/vasprun.xml': vasprunOf(),
  'oxide/static/OUTCAR.gz': gzipSync(outcarOf([step(0.51, -11)], { NSW: 0 })),
  'oxide/z-copy/OUTCAR': outcarOf([step(0.51, -11)], { NSW: 0 }),
  'killed/OUTCAR': outcarOf(killed).split(' reached required')[0],
  'killed/vasprun.xml': vasprunOf(killed.slice(0, 1)).replace('</modeling>', ''),
  'waiting/POSCAR': POSCAR.replace('Fe O', 'Ni O'),
  'deepmd/type.raw': '0\n',
  'deepmd/type_map.raw': 'Cu\n',
  'deepmd/box.raw': '3 0 0 0 3 0 0 0 3\n',
  'deepmd/coord.raw': '0 0 0\n',
  'deepmd/energy.raw': '-3.5\n',
};

it.each([
  ['folder', () => folderWith(TREE)],
  ['zip', () => join(folderWith({ 'runs.zip': zipOf(TREE) }), 'runs.zip')],
])('imports a %s of runs in one go, and each run once', async (_, make) => {
  const [workbench, paths] = [openWorkbench(), [make()]];
  const preview = await importInto(workbench, { paths, preview: true });
  const report = await importInto(workbench, { paths });
  expect(report).toMatchObject({ imported: 5, failed: [] });
  for (const { warnings } of [preview, report])
    expect(warnings.join()).toMatch(/killed: The run was cut short/);
  expect(labelsById(workbench)).toMatchObject({
    'oxide/relax': { energy: -10.5, frames: 2 },
    'oxide/static': { energy: -11 },
    killed: { energy: -9, frames: 3 },
    'waiting/POSCAR': {},
    deepmd: { energy: -3.5 },
  });
  expect(await importInto(workbench, { paths })).toMatchObject({ imported: 0, alreadyPresent: 5 });
});

it('gives the last step of a vasprun.xml the magnetic moments of its OUTCAR', async () => {
  const frames = await Array.fromAsync(readFiles([join(folderWith(TREE), 'oxide', 'relax')]));
  expect(frames.map((frame) => computedValuesOf(frame).magneticMoments)).toEqual([
    undefined,
    Float64Array.of(3.6, 0.2),
  ]);
});

it.each([
  ['vasprun.xml', vasprunOf],
  ['OUTCAR', outcarOf],
])('leaves a long %s on the disk, and reads it piece by piece', async (name, write) => {
  const steps = Array.from({ length: 2000 }, (_, index) => step(0.5, -index - 1));
  const path = join(folderWith({ [name]: write(steps) }), name);
  const [input] = await Array.fromAsync(walkInputs([{ path, name }], canStream));
  expect(input.bytes).toHaveLength(2 ** 16);
  let share = 0;
  const frames = readFile(input, {}, (read) => (share = read)).records.map(({ labels }) => [
    labels.get('energy'),
    share,
  ]);
  const [energies, shares] = [[], []];
  for (const [energy, read] of frames) {
    energies.push(energy);
    shares.push(read);
  }
  expect(energies).toEqual(steps.map(({ energy }) => energy));
  expect(shares[0]).toBeLessThan(0.5);
});

describe('a run’s energy, forces and stress', () => {
  it.each(['extxyz', 'ase-db', 'json', 'cif'])('come back from the store and from %s', async (format) => {
    const [workbench, out] = [openWorkbench(), join(folderWith(), 'out.zip')];
    await importInto(workbench, { paths: [folderWith({ 'a/vasprun.xml': vasprunOf() })] });
    await cli(workbench.workspace.folder, 'export', '--dataset', 'set', '--format', format, '--out', out);
    const values = (await Array.fromAsync(readFiles([out]))).map(computedValuesOf);
    const steps = format === 'cif' ? STEPS.slice(-1) : STEPS;
    expect(values.map(({ energy, forces, stress }) => [energy, [...forces], stress])).toEqual(
      steps.map(({ energy }) => [energy, near([0.25, 0, 0, -0.25, 0, 0], 7), near(STRESS, 7)]),
    );
  });
});

it('inspects a calculation, and takes the elements and units of a dump', async () => {
  const dump = `ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n1\nITEM: BOX BOUNDS pp pp pp\n${'0 3\n'.repeat(3)}ITEM: ATOMS id type x y z fx fy fz\n1 1 0 0 0 1 2 3\n`;
  const folder = folderWith({ 'a.dump': dump, 'b/OUTCAR': outcarOf(STEPS.slice(1)) });
  await expect(cli(folderWith(), 'inspect', join(folder, 'a.dump'))).rejects.toThrow('--elements Cu');
  expect(
    await cli(folderWith(), 'inspect', folder, '--elements', 'Cu', '--lammps-units', 'metal'),
  ).toMatchObject([
    { formula: 'Cu', calculation: { energy: null, forces: [[1, 2, 3]], stress: null } },
    {
      id: 'b',
      calculation: { energy: -10.5, stress: near(STRESS, 7), magneticMoments: [3.6, 0.2], converged: true },
    },
  ]);
});

it('previews a CIF that is cut short as the import reads it', async () => {
  const [workbench, cif] = [openWorkbench(), rockSaltCif()];
  const paths = [folderWith({ 'a.cif': cif.slice(0, -8), 'b.cif': cif.slice(0, cif.indexOf('loop_')) })];
  const preview = await importInto(workbench, { paths, preview: true });
  expect([preview.imported, preview.failed.length]).toEqual([0, 2]);
  expect(await importInto(workbench, { paths })).toMatchObject({ imported: 0, failed: preview.failed });
});

it.each([
  ['a.cif', (line) => `${rockSaltCif()}# ${line}\n`],
  ['a.xyz', frameOf],
])('holds the limit on a line’s length in %s', (name, write) => {
  expect(readAll(name, write('x'.repeat(16_000_001)))).toMatchObject([
    { reason: 'a line is longer than 16 million characters' },
  ]);
});
