import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeCif } from '../../src-main/formats/write/text-formats.ts';
import { saveExport } from '../../src-main/workbench/export-files.ts';
import { cli, startCli } from '../support/cli.ts';
import { runFakeVasp } from '../support/fake-vasp.ts';
import { folderWith } from '../support/files.ts';
import { computedPhases, crystal, faceCentred, PAIR } from '../support/potentials.ts';
import { importInto, openWorkbench } from '../support/workbench.ts';

const salt = (metal, a = 4.3) => crystal(faceCentred(a), `${metal} 0 0 0; O .5 .5 .5`);
const cifs = (structures) =>
  folderWith(
    Object.fromEntries(
      Object.entries(structures).map(([id, structure]) => [
        `${id}.cif`,
        writeCif({ id, structure, labels: new Map() }),
      ]),
    ),
  );
const knownPhases = () =>
  join(
    folderWith({ 'known.csv': 'formula,formation_energy_per_atom\nFe2O3,-1.7\nFe3O4,-1.6\n' }),
    'known.csv',
  );

/** eV. The corrections for O in an oxide and for Fe beside it, and the Materials Project's two elements. */
const formationOfFeO = (energy) => (energy - 0.687 - 2.256 + 8.47002 + 4.94669) / 2;

async function exported(structures) {
  const [workbench, out] = [openWorkbench(), folderWith()];
  await importInto(workbench, { paths: [cifs(structures)] });
  await saveExport(workbench.exporting.open({ dataset: 'set', format: 'vasp' }), out);
  const resultsOf = async (choice = {}) => {
    await importInto(workbench, { dataset: 'runs', paths: [out] });
    const results = await Array.fromAsync(workbench.dft.list(choice));
    return Object.fromEntries(results.map((result) => [result.id, result]));
  };
  return { workbench, out, resultsOf };
}

it('a run joins its candidate by its tag or its name, and then the hull', async () => {
  const { workbench, out, resultsOf } = await exported({ wustite: salt('Fe'), wide: salt('Fe', 4.6) });
  for (const name of ['renamed', 'stranger'])
    cpSync(join(out, 'wustite'), join(out, name), { recursive: true });
  runFakeVasp(join(out, 'renamed'), [-13.2, -13.5, -13.6]);
  runFakeVasp(join(out, 'stranger'), [-13], { tags: { SYSTEM: 'other' } });
  runFakeVasp(join(out, 'wide'), [-13], { tags: { SYSTEM: 'mine' } });
  const { key: reference } = await workbench.hulls.addTable(knownPhases());
  const { renamed, stranger, wide } = await resultsOf({ reference });
  expect(renamed).toMatchObject({ candidate: { id: 'wustite', joinedBy: 'tag' }, comparable: true });
  expect(wide.candidate).toMatchObject({ id: 'wide', joinedBy: 'name' });
  expect(stranger.candidate).toBeNull();
  expect(renamed.computed.formationEnergy).toBeCloseTo(formationOfFeO(-13.6), 3);
  // Half of FeO's atoms are oxygen, so its rivals are iron and 7/8 of Fe3O4, or 5/6 of Fe2O3, which lies lower.
  expect(renamed.computed.hullDistance).toBeCloseTo(formationOfFeO(-13.6) + (5 / 6) * 1.7, 3);

  const own = workbench.dft.addToHull([renamed.entry]);
  const after = await resultsOf({ reference: workbench.hulls.find(reference, own.key).key });
  expect([after.renamed.added, after.wide.added]).toEqual([true, false]);
  expect(after.renamed.computed.hullDistance).toBeCloseTo(0, 6);
  expect(after.wide.computed.hullDistance).toBeCloseTo(0.3, 6);
});

it('a run with other settings says which, and stays off the hull', async () => {
  const cases = {
    functional: [{ tags: { GGA: 'PS' } }, 'The functional is PBEsol, not PBE.'],
    dispersion: [{ tags: { IVDW: 11 } }, 'The functional is PBE+D3, not PBE.'],
    plain: [{ tags: { LDAU: 'F' } }, 'Fe has no U, where the Materials Project has U = 5.3 eV.'],
    u: [{ tags: { LDAUU: '4 0' } }, 'Fe has U = 4 eV, where the Materials Project has U = 5.3 eV.'],
    potcar: [{ potcars: ['Fe', 'O'] }, 'The POTCAR of Fe is PAW_PBE Fe, not PAW_PBE Fe_pv.'],
    cutoff: [{ tags: { ENCUT: 400 } }, 'The cutoff is 400 eV, below 520 eV.'],
    spin: [{ tags: { ISPIN: 1 } }, 'The run is not spin-polarised, but Fe can be magnetic.'],
    electrons: [{ tags: { NELM: 5 } }, 'The electrons did not converge.'],
    ions: [{ tags: { NSW: 2 } }, 'The relaxation did not converge.'],
    killed: [{ isKilled: true }, 'The run was cut short.'],
  };
  const { workbench, out, resultsOf } = await exported({ wustite: salt('Fe') });
  for (const [name, [changes]] of Object.entries(cases)) {
    cpSync(join(out, 'wustite'), join(out, name), { recursive: true });
    // Runs that are alike in every number are taken for copies, and imported once.
    runFakeVasp(join(out, name), [-13 + name.length / 100, -13.6], changes);
  }
  const results = await resultsOf();
  for (const [name, [, difference]] of Object.entries(cases)) {
    expect(results[name], name).toMatchObject({
      candidate: { id: 'wustite' },
      differences: [difference],
      computed: { energy: -13.6, formationEnergy: null, hullDistance: null },
      error: null,
    });
    expect(() => workbench.dft.addToHull([results[name].entry])).toThrow(difference);
  }
  expect(workbench.browsing.datasets().map(({ name }) => name)).not.toContain('My phases');
});

it('the command line goes from a screening to folders, and back to its predictions', async () => {
  const [workspace, out] = [folderWith(), folderWith()];
  const reference = await computedPhases({ periclase: salt('Mg') });
  await cli(workspace, 'import', cifs({ a: salt('Mg'), b: salt('Mg', 4.2) }), '--dataset', 'set');
  const [screened] = await cli(
    workspace,
    ...['screen', '--dataset', 'set', '--potential', PAIR, '--reference', reference],
    ...['--format', 'vasp', '--out', out],
  );
  runFakeVasp(join(out, 'a'), [-11.9, -11.97]);
  runFakeVasp(join(out, 'b'), [-11.9], { tags: { METAGGA: 'R2SCAN' } });
  await cli(workspace, 'import', out, '--dataset', 'runs');
  const { code, lines, errors } = await startCli(workspace, 'results', '--screen', 1, '--add-to-hull').ended;
  const [a, b] = lines;
  expect(a).toMatchObject({ candidate: { id: 'a' }, added: true });
  expect(a.predicted.formationEnergy.value).toBeCloseTo(screened.formationEnergy.value, 2);
  expect(a.error).toBeCloseTo(a.predicted.formationEnergy.value - a.computed.formationEnergy, 9);
  expect(b).toMatchObject({ added: false, differences: ['The functional is r2SCAN, not PBE.'] });
  expect([code, errors]).toEqual([1, expect.stringContaining('1 result cannot join the hull')]);
});
