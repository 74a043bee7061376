// Our inputs run in the real programs, and their outputs come back.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { volume } from '../../src-main/chem/structure.ts';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { ASE_PYTHON, NO_ASE } from '../support/ase.ts';
import { cli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { crystal } from '../support/potentials.ts';

const PSEUDOPOTENTIAL = '/usr/share/espresso/pseudo/Si.pbe-nl-rrkjus_psl.1.0.0.UPF';

const isInstalled = (program) => spawnSync('which', [program]).status === 0;

/** Open MPI starts no daemon and opens no port for a lone process with these. */
const ALONE = { OMP_NUM_THREADS: '1', OMPI_MCA_ess_singleton_isolated: '1', OMPI_MCA_btl: 'self' };

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', env: { ...process.env, ...ALONE } });

const readByAse = (folder, script) =>
  JSON.parse(run(folder, ASE_PYTHON, '-c', `import ase.io, json\n${script}`));

const near = (numbers, digits) => numbers.flat().map((value) => expect.closeTo(value, digits));

async function exported(id, structure, ...flags) {
  const [workspace, out] = [folderWith(), folderWith()];
  const folder = folderWith({ [`${id}.cif`]: writeCif({ id, structure, labels: new Map() }) });
  await cli(workspace, 'import', folder, '--dataset', 'set');
  await cli(workspace, 'export', '--dataset', 'set', '--out', out, ...flags);
  return { workspace, out, cif: join(folder, `${id}.cif`) };
}

it('silicon runs in pw.x, and comes back onto its candidate with what ASE reads @slow', async ({ skip }) => {
  skip(!isInstalled('pw.x') || !existsSync(PSEUDOPOTENTIAL), 'Quantum ESPRESSO or its data is not installed');
  skip(ASE_PYTHON === undefined, NO_ASE);
  // Strained and displaced, so that there are forces and a shear. Some symmetry is left, which saves time.
  const lattice = [
    [0.05, 2.75, 2.75],
    [2.75, 0.05, 2.75],
    [2.75, 2.75, 0.05],
  ];
  const silicon = crystal(lattice, 'Si 0 0 0; Si .26 .26 .26');
  const { workspace, out } = await exported('silicon', silicon, '--format', 'espresso');
  const folder = join(out, 'silicon');
  writeFileSync(join(folder, 'pw.out'), run(folder, 'pw.x', '-in', 'pw.in'));
  expect(await cli(workspace, 'import', out, '--dataset', 'runs')).toMatchObject([
    { imported: 1, failed: [] },
  ]);

  const [result, ...others] = await cli(workspace, 'results');
  const [energy, forces, stress] = readByAse(
    folder,
    `a = ase.io.read('pw.out', format='espresso-out')
print(json.dumps([a.get_potential_energy(), a.get_forces().tolist(), a.get_stress().tolist()]))`,
  );
  expect(others).toEqual([]);
  expect(result).toMatchObject({
    candidate: { id: 'silicon', joinedBy: 'tag' },
    differences: ['The code is Quantum ESPRESSO, not VASP.'],
    computed: { method: { functional: 'PBE' }, formationEnergy: null, stress: near(stress, 6) },
  });
  expect(result.computed.energy).toBeCloseTo(energy, 3);
  expect(result.computed.forces.flat()).toEqual(near(forces, 5));
  expect(Math.hypot(...forces[0])).toBeGreaterThan(0.1);
  expect(Math.hypot(...stress.slice(3))).toBeGreaterThan(1e-3);
}, 300_000);

it('LAMMPS reads our data file, and we read its dump', async ({ skip }) => {
  skip(!isInstalled('lmp'), 'LAMMPS is not installed');
  skip(ASE_PYTHON === undefined, NO_ASE);
  // Tilted beyond half the box, which LAMMPS refuses as it is.
  const lattice = [
    [4.1, 0.3, 0],
    [3.2, 4, 0.2],
    [-2.9, 1.1, 4.4],
  ];
  const alloy = crystal(lattice, 'Ni 0 0 0; Al .52 .47 .03; Ni .1 .5 .55');
  const { workspace, out, cif } = await exported('alloy', alloy, '--format', 'lammps');
  const header = readFileSync(join(out, 'alloy.lmp'), 'utf8').match(/(?<=^# {3}).*/gm);
  const script = [
    ...header.map((command) => command.replace('THIS_FILE', 'alloy.lmp')),
    'pair_style lj/cut 7',
    'pair_coeff * * 0.4 2.3',
    'dump all all custom 1 alloy.dump id element x y z fx fy fz',
    'dump_modify all units yes element Al Ni format float %.10f',
    'run 2',
  ];
  writeFileSync(join(out, 'script'), script.join('\n'));
  run(out, 'lmp', '-in', 'script');

  const frames = await cli(workspace, 'inspect', join(out, 'alloy.dump'));
  const sizes = readByAse(
    out,
    `from ase.calculators.lj import LennardJones
a = ase.io.read(${JSON.stringify(cif)})
a.calc = LennardJones(epsilon=0.4, sigma=2.3, rc=7)
print(json.dumps(((a.get_forces() ** 2).sum(axis=1) ** 0.5).tolist()))`,
  );
  expect(frames).toHaveLength(3);
  expect(frames[0]).toMatchObject({
    composition: { Ni: 2, Al: 1 },
    volume: expect.closeTo(volume(alloy), 4),
  });
  // The data file turns the cell, so only the forces' sizes can agree.
  expect(frames[0].calculation.forces.map((force) => Math.hypot(...force))).toEqual(near(sizes, 3));
});
