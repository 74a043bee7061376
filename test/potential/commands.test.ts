import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { assess, compute, createStructure, readStructures, relax } from '../../src-main/library/index.ts';
import { bundledModelPath } from '../../src-main/system/installation.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith, frameOf, rockSaltCif } from '../support/files.ts';
import { deviceStatuses } from '../support/gpu-devices.ts';
import { expectClose } from '../support/numbers.ts';
import { pairEnergy } from '../support/pair-potential.ts';
import { computedPhases, installDownloads, OAM, PAIR } from '../support/potentials.ts';
import { randomNqx } from '../support/random-potential.ts';
import { useEmptyDownloads } from '../support/offline.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { textbook } from '../support/structures.ts';

const SLAB = ['slab', '1', '2.55 0 0', '1.275 2.208 0', '0 0 16', 'Cu', '3', 'Selective dynamics', 'Direct']
  .concat('0 0 0.1 F F F', '.3333 .3333 .24 F F F', '.6 .7 .39 T T T')
  .join('\n');
const folder = folderWith({
  'random.nqx': randomNqx({ channels: [16, 16], layers: 2, highestDegree: 1 }),
  'water.xyz': '3\n\nO 0 0 0\nH 1.05 0 0\nH -.1 .9 0\n',
  'copper.xyz': '3\n\nCu 0 0 0\nCu 2.2 0 0\nCu .6 2.9 0\n',
  'rutile.cif': writeCif({ id: 'rutile', structure: textbook('TiO2-rutile'), labels: new Map() }),
  'salt.cif': rockSaltCif(),
  'squeezed.xyz': frameOf('id=squeezed', { a: 1.3, first: 'Na' }),
  'own.csv': 'id,formula,formation_energy_per_atom\nmine,NaCl,-2.4\n',
  POSCAR: SLAB,
});
const at = (name) => join(folder, name);
const failure = async (...args) => {
  const { code, errors, lines } = await startCli(folderWith(), ...args).ended;
  return { code, lines, sentence: errors.trim().split('\n').at(-1) };
};

it.each([
  [
    ['--potential', 'nequix-oam-1'],
    /nequix-oam-1 is not on this computer.*latticework download nequix-oam-1/,
  ],
  [['--potential', bundledModelPath], /it is not a potential, since it gives no forces/],
  [['--potential', at('salt.cif')], /Cannot read the potential .*salt.cif: it is not a Nequix potential/],
  [['--potential', at('none.nqx')], /no such file/],
  [['--reference', 'materials-project'], /known phases are not on this computer.*download materials-project/],
])('says what is missing with %j', async (flags, sentence) => {
  expect(await failure('assess', at('salt.cif'), ...flags)).toEqual({
    code: 1,
    lines: [],
    sentence: expect.stringMatching(sentence),
  });
});

it.for(deviceStatuses.filter(({ device }) => device !== 'cpu'))(
  'computes on $device what the kernels do @slow',
  async ({ device, usable, detail }, { skip }) => {
    skip(!usable, detail);
    const [[own], [other]] = await Promise.all(
      ['cpu', device].map((name) =>
        cli(folder, 'compute', at('water.xyz'), '--potential', at('random.nqx'), '--device', name),
      ),
    );
    expectClose([other.energy, ...other.forces.flat()], [own.energy, ...own.forces.flat()], 1e-3);
  },
);

describe.skipIf(!hasShared)('with the published potential', () => {
  it.each(['1', '0'])('computes what its authors’ code does, with AVX2 set to %s', async (avx2) => {
    vi.stubEnv('LATTICEWORK_AVX2', avx2);
    const file = sharedPath('data', 'potentials', 'nequix-oam-1-expected.extxyz');
    const [lines, rows] = [
      await cli(folder, 'compute', file, '--potential', OAM),
      readFileSync(file, 'utf8').split('\n'),
    ];
    vi.unstubAllEnvs();
    expect(lines).toHaveLength(32);
    const gap = (ours, theirs) => Math.max(...ours.map((value, index) => Math.abs(value - theirs[index])));
    for (const { id, energy, energies, forces, stress } of lines) {
      const [, comment, ...atoms] = rows.splice(0, forces.length + 2);
      const columns = atoms.map((row) => row.trim().split(/\s+/).map(Number));
      const tensor = /stress="(.*?)"/.exec(comment)?.[1].split(' ');
      expect(comment).toContain(`id=${id} `);
      expect(gap([energy], [/ energy=(\S+)/.exec(comment)[1]]) / forces.length).toBeLessThan(1e-4);
      expect(
        gap(
          energies,
          columns.map((row) => row[7]),
        ),
      ).toBeLessThan(2e-4);
      expect(
        gap(
          forces.flat(),
          columns.flatMap((row) => row.slice(4, 7)),
        ),
      ).toBeLessThan(2e-3);
      if (comment.includes('T T T'))
        expect(
          gap(
            stress,
            [0, 4, 8, 5, 2, 1].map((index) => tensor[index]),
          ),
        ).toBeLessThan(5e-5);
      else expect(stress).toBeNull();
    }
  });

  it('relaxes a crystal and a molecule to PBE’s geometry, and writes them', async () => {
    const out = join(folderWith(), 'relaxed.extxyz');
    const [salt, water] = await cli(
      folder,
      'relax',
      at('salt.cif'),
      at('water.xyz'),
      '--potential',
      OAM,
      '--fmax',
      0.01,
      '--out',
      out,
    );
    expect([salt.converged, salt.spaceGroup, water.volume, water.spaceGroup]).toEqual([
      true,
      225,
      null,
      null,
    ]);
    expect(Math.cbrt(salt.volume)).toBeCloseTo(5.69, 1);
    const [
      ,
      {
        positions: [oxygen, hydrogen],
      },
    ] = await readStructures(out);
    expect(Math.hypot(...oxygen.map((value, axis) => value - hydrogen[axis]))).toBeCloseTo(0.97, 1);
    const again = await cli(folder, 'compute', out, '--potential', OAM);
    expectClose(
      again.map(({ energy }) => energy),
      [salt.energy, water.energy],
      1e-5,
    );
  });
});

describe('with any potential', () => {
  it('computes the pair energy that its weights were set to', async () => {
    const lengths = [1.5, 2, 2.6, 3.2, 4.5];
    const dimers = [...lengths, 7].map((r) => `2\n\nCu 0 0 0\nO 0 0 ${r}\n`).join('');
    const lines = await cli(
      folder,
      'compute',
      join(folderWith({ 'a.xyz': dimers }), 'a.xyz'),
      '--potential',
      PAIR,
    );
    const apart = lines.pop().energy;
    lines.forEach(({ energy, forces }, index) => {
      const r = lengths[index];
      expect(energy - apart).toBeCloseTo(pairEnergy(r), 4);
      expect(forces[0][2]).toBeCloseTo((pairEnergy(r + 1e-5) - pairEnergy(r - 1e-5)) / 2e-5, 3);
    });
  });

  it('relaxes crystals and a molecule downhill until the forces are below fmax, keeps symmetry, and writes them', async () => {
    const files = ['salt.cif', 'rutile.cif', 'copper.xyz'].map(at);
    const out = join(folderWith(), 'relaxed.extxyz');
    const before = await cli(folder, 'compute', ...files, '--potential', PAIR);
    const relaxed = await cli(folder, 'relax', ...files, '--potential', PAIR, '--fmax', 0.002, '--out', out);
    const after = await cli(folder, 'compute', out, '--potential', PAIR);
    expect(relaxed.map(({ converged, spaceGroup }) => [converged, spaceGroup])).toEqual([
      [true, 225],
      [true, 136],
      [true, null],
    ]);
    relaxed.forEach(({ energy }, index) => {
      expect(energy).toBeLessThan(before[index].energy - 0.05);
      expect(after[index].energy).toBeCloseTo(energy, 4);
      expect(Math.max(...after[index].forces.map((force) => Math.hypot(...force)))).toBeLessThan(0.002);
    });
    const [, , { positions }] = await readStructures(out);
    for (const [index, position] of positions.entries()) {
      const side = Math.hypot(...position.map((value, axis) => value - positions.at(index - 1)[axis]));
      expect(pairEnergy(side)).toBeLessThan(Math.min(pairEnergy(side - 0.01), pairEnergy(side + 0.01)));
    }
  });

  it.each([[[]], [['--shake']]])(
    'leaves a slab’s fixed atoms and cell where they are, with %j',
    async (flags) => {
      const out = join(folderWith(), 'CONTCAR');
      await cli(folder, 'relax', at('POSCAR'), '--potential', PAIR, '--fixed-cell', '--out', out, ...flags);
      const [before, after] = await readStructures(at('POSCAR'), out);
      expectClose(
        [after.lattice, after.positions.slice(0, 2)].flat(2),
        [before.lattice, before.positions.slice(0, 2)].flat(2),
        1e-9,
      );
      expect(before.positions[2][2] - after.positions[2][2]).toBeGreaterThan(0.1);
      expect(readFileSync(out, 'utf8')).toMatch(/F F F[\s\S]*T T T/);
    },
  );

  it('gives no energy where relaxing fails, and goes on with the other files', async () => {
    const { code, lines, sentence } = await failure(
      'relax',
      at('squeezed.xyz'),
      at('salt.cif'),
      '--potential',
      PAIR,
    );
    expect([code, sentence]).toEqual([1, expect.stringMatching(/squeezed: .* impossibly close/)]);
    expect(lines).toMatchObject([
      { converged: false, outcome: 'overlapping', energy: null, forces: null },
      { converged: true },
    ]);
  });

  it('gives the command line and the library one verdict, from the downloads and the user’s own phases', async () => {
    useEmptyDownloads();
    installDownloads(await computedPhases({ halite: textbook('NaCl-rock-salt') }), PAIR);
    const salt = await readStructures(at('salt.cif'));
    for (const [addPhases, verdict, rival] of [
      [[], 'near-hull', 'halite'],
      [[at('own.csv')], 'unstable', 'mine'],
    ]) {
      const [line] = await cli(
        folder,
        'assess',
        at('salt.cif'),
        ...addPhases.flatMap((table) => ['--add-phases', table]),
      );
      const [{ relaxed, hullDistance, ...own }] = await assess(salt, { addPhases });
      expect(line).toMatchObject({
        verdict,
        summary: own.summary,
        known: own.known,
        decomposition: [{ id: rival }],
      });
      expect(line.hullDistance.value).toBeCloseTo(hullDistance.value, 5);
      expect(Math.max(...(await compute([relaxed]))[0].stress.map(Math.abs))).toBeLessThan(1e-3);
    }
    const dimer = createStructure({
      symbols: ['N', 'N'],
      positions: [
        [0, 0, 0],
        [0, 0, 1.4],
      ],
    });
    expect(await relax([dimer], { maxSteps: 1 })).toMatchObject([
      { converged: false, reason: expect.stringMatching(/did not converge/) },
    ]);
    await expect(relax([dimer], { fmax: -1 })).rejects.toThrow(/fmax/);
  });
});
