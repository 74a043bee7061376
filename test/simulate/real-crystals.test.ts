// What a chemist knows, from the command line and with the real potentials.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { openLocalRelaxer } from '../../src-main/jobs/potential/open-relaxer.ts';
import { Examiner } from '../../src-main/jobs/properties/examiner.ts';
import { prototypes } from '../../src-main/search/prototypes.ts';
import { buildCrystal } from '../../src-main/symmetry/build-crystal.ts';
import { bundledPotentialPath } from '../../src-main/system/installation.ts';
import { cli, startCli } from '../support/cli.ts';
import { folderWith } from '../support/files.ts';
import { differenceFromPhonopy, hasPhonopy } from '../support/phonopy.ts';
import { OAM, phasesWithin } from '../support/potentials.ts';
import { hasShared } from '../support/shared.ts';
import { textbook } from '../support/structures.ts';

function filesOf(structures) {
  const cifs = Object.entries(structures).map(([id, structure]) => [
    `${id}.cif`,
    writeCif({ id, structure, labels: new Map(), warnings: [] }),
  ]);
  const folder = folderWith(Object.fromEntries(cifs));
  return cifs.map(([name]) => join(folder, name));
}

const run = (...args) => cli(folderWith(), ...args);
const simpleCubic = buildCrystal({ spaceGroup: 'Pm-3m', cell: [2.4], sites: ['Cu 1a'] });
const CRYSTALS = { Si: textbook('Si-diamond'), MgO: textbook('MgO-rock-salt'), Cu: simpleCubic };
const within = (value, share) => expect.toSatisfy((own) => Math.abs(own / value - 1) < share);

describe.skipIf(!hasShared)('with the published potential', () => {
  it('silicon and periclase are stiff as in PBE, and simple cubic copper is not', async () => {
    expect(await run('elastic', ...filesOf(CRYSTALS), '--potential', OAM)).toMatchObject([
      {
        id: 'Si',
        stable: true,
        bulkModulus: within(89, 0.15),
        shearModulus: within(62, 0.3),
        equationOfState: { volume: within(20.45, 0.02) },
      },
      { id: 'MgO', stable: true, bulkModulus: within(151, 0.1), shearModulus: within(119, 0.25) },
      { id: 'Cu', stable: false },
    ]);
  });

  it('their phonons say the same, and an imaginary mode leads downhill', async () => {
    const out = join(folderWith(), 'lower.cif');
    const [silicon, periclase, copper] = await run(
      'phonons',
      ...filesOf(CRYSTALS),
      '--potential',
      OAM,
      '--out',
      out,
    );
    expect(silicon).toMatchObject({
      stable: true,
      lowestFrequency: 0,
      heatCapacity: within(8 * 20, 0.07),
      warnings: [],
    });
    expect(periclase).toMatchObject({
      stable: true,
      heatCapacity: within(4 * 37.5, 0.06),
      warnings: [expect.stringContaining('LO–TO')],
    });
    expect([copper.stable, copper.lowestFrequency < -1]).toEqual([false, true]);
    const energies = (await run('relax', filesOf({ simpleCubic })[0], out, '--potential', OAM)).map(
      ({ energy, forces }) => energy / forces.length,
    );
    expect(energies[1]).toBeLessThan(energies[0] - 0.05);
  });

  it('graphite is not called unstable for the van der Waals forces that PBE lacks', async () => {
    const args = [...filesOf({ graphite: textbook('C-graphite') }), '--potential', OAM];
    const undecided = { stable: null, summary: expect.stringContaining('van der Waals') };
    expect((await run('report', ...args))[0].dynamic).toEqual(undecided);
    expect(await run('phonons', ...args)).toMatchObject([undecided]);
  });

  it('a search finds antifluorite for Li2O, also by chance alone @slow', async () => {
    const flags = ['--potential', OAM, '--reference', phasesWithin('Li', 'O')];
    const found = await run('explore', 'Li2O', '--candidates', 40, '--no-prototypes', ...flags);
    expect(found[0]).toMatchObject({
      formula: 'Li2O',
      spaceGroup: 225,
      verdict: 'near-hull',
      known: true,
      origin: 'random',
    });
    expect(
      found.filter(({ spaceGroup, hullDistance }) => spaceGroup === 225 && hullDistance.value < 0.02),
    ).toHaveLength(1);
    expect(found.filter(({ known }) => known)).toHaveLength(1);
    const distances = found.map(({ hullDistance }) => hullDistance.value);
    expect(distances).toEqual(distances.toSorted((a, b) => a - b));
  });
});

it.skipIf(!hasPhonopy).each(['rock salt', 'wurtzite', 'baddeleyite'])(
  'the phonons of %s are phonopy’s',
  async (type) => {
    const relaxer = await openLocalRelaxer(bundledPotentialPath, 'cpu');
    onTestFinished(relaxer.close);
    const examiner = new Examiner(relaxer, {});
    const { crystal } = await examiner.prepare(prototypes().find(({ origin }) => origin === type).structure);
    expect(await differenceFromPhonopy(relaxer.potential, await examiner.phonons(crystal))).toBeLessThan(
      0.05,
    );
  },
);

it('a report is one page that needs no other file, in which a name stays text', async () => {
  const folder = folderWith({
    'si.xyz': '2\nLattice="0 2.7 2.7 2.7 0 2.7 2.7 2.7 0" id="<script>&"\nSi 0 0 0\nSi 1.35 1.35 1.35\n',
  });
  const [line] = await run('report', join(folder, 'si.xyz'), '--out', folder);
  expect(line).toMatchObject({
    verdict: 'near-hull',
    mechanical: { stable: true },
    dynamic: { stable: true },
    page: join(folder, '_script_.html'),
  });
  const page = readFileSync(line.page, 'utf8');
  expect(page).toMatch(
    /&#60;script&#62;&#38;.*Thermodynamic.*Born.*Phonon dispersion.*K\|U.*Fd-3m.*Methods.*Parlinski/s,
  );
  expect(page).not.toMatch(/<script|https?:|src=|NaN|undefined/);
});

it('the bundled potential calls no sound crystal unstable for a weak mode, but simple cubic copper for its strong one', async () => {
  const sound = ['TiN-rock-salt', 'CsCl-caesium-chloride', 'LiCoO2-layered-oxide'];
  const files = filesOf({
    ...Object.fromEntries(sound.map((id) => [id, textbook(id)])),
    Cu: simpleCubic,
  });
  const lines = await run('phonons', ...files, '--potential', 'bundled');
  expect(lines.map(({ stable }) => stable)).toEqual([null, null, null, false]);
  expect(lines[0].summary).toContain('A downloaded potential can decide it');
});

it('a crystal is built and cut, and a disordered one gets its orderings', async () => {
  const [alloy, cut] = ['alloy.cif', 'slab.vasp'].map((name) => join(folderWith(), name));
  await run('build', 'Cu:0.5 4a', 'Au:0.5 4a', '--space-group', 'Fm-3m', '--cell', 3.85, '--out', alloy);
  const found = await run('explore', alloy, '--candidates', 4);
  expect([found.length, found[0].spaceGroupSymbol, found[0].origin]).toEqual([4, 'P4/mmm', 'ordering']);
  expect(found.map(({ known }) => known)).toEqual([true, false, false, false]);
  expect(
    await run('slab', filesOf(CRYSTALS)[0], '--miller', '1,1,1', '--thickness', 6, '--out', cut),
  ).toMatchObject([{ sites: 16 }]);
  expect(await run('inspect', cut)).toMatchObject([{ formula: 'Si', sites: 16 }]);
});

it.each([
  [['phonons', 'water.xyz'], /needs a crystal/],
  [['elastic', 'water.xyz'], /needs a crystal/],
  [['explore', 'water.xyz'], /Only a crystal with shared/],
  [['explore', 'CfO2'], /Cf|californium/i],
  [['explore', 'Li2O', '--minutes', '0'], /minutes/],
  [['dynamics', 'water.xyz', '--ensemble', 'npt'], /pressure needs a crystal/],
  [['dynamics'], /either a file/],
])('%j is refused with its reason', async (args, reason) => {
  const folder = folderWith({ 'water.xyz': '3\n\nO 0 0 0\nH 0.96 0 0\nH -0.24 0.93 0\n' });
  const { code, errors } = await startCli(
    folderWith(),
    ...args.map((word) => (word.endsWith('.xyz') ? join(folder, word) : word)),
  ).ended;
  expect([code, errors.trim().split('\n').at(-1)]).toEqual([1, expect.stringMatching(reason)]);
});
