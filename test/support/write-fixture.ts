// Writes a small workspace with today's code, for every later version to open: npm run fixture -- NAME
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { familyNamed } from '../../src-main/families/families.ts';
import { Catalogue } from '../../src-main/store/catalogue.ts';
import { CATALOGUE_FILE } from '../../src-main/store/workspace.ts';
import { Workbench } from '../../src-main/workbench/workbench.ts';
import { cli } from './cli.ts';
import { framesFile, TINY } from './frames.ts';
import { chgcar } from './grids.ts';
import { randomNqx } from './random-potential.ts';
import { textbook } from './structures.ts';
import { contentOf } from './workspace-content.ts';
import { build } from '../../scripts/build.ts';
import { ROOT } from '../../scripts/commands.ts';

const out = join(ROOT, 'test', 'fixtures', process.argv.at(2) ?? '');
if (existsSync(out)) throw new Error('Name a new fixture. One that a release wrote is never written again.');
await build();
const scratch = mkdtempSync(join(tmpdir(), 'latticework-fixture-'));
const folder = join(scratch, 'workspace');

const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
const FILES = {
  'molecules.csv': [
    'smiles,size',
    ...count(12).map((index) => `${'C'.repeat(index + 1)}c1ccc(O)cc1,${index}`),
  ],
  POSCAR: [
    'slab',
    '1',
    '3 0 0',
    '0 3 0',
    '0 0 12',
    'Cu',
    '2',
    'Selective dynamics',
    'Direct',
    '0 0 0 F F F',
    '.5 .5 .15 T T F',
  ],
  'run.xyz': count(120).map(
    (frame) =>
      `3\nLattice="5 0 0 0 5 0 0 0 5"\nLi ${(frame / 10) % 5} 0 0\nLi 2 2 ${Math.sin(frame / 3)}\nO 1 1 1`,
  ),
};
for (const [name, lines] of Object.entries(FILES)) writeFileSync(join(scratch, name), lines.join('\n'));
await cli(folder, 'import', '--sample', 'alloys', '--limit', 100, '--dataset', 'structures');
process.chdir(scratch);
await cli(folder, 'import', 'molecules.csv', '--dataset', 'graphs');
await cli(folder, 'import', 'run.xyz', '--dataset', 'trajectory');
await cli(folder, 'trajectory', 'signal', '--dataset', 'trajectory', '--into', 'signal');
await cli(folder, 'generate', '--dataset', 'network', '--nodes', 30, '--density', 0.3);
await cli(folder, 'import', 'POSCAR', '--dataset', 'slab');
copyFileSync(await framesFile(textbook('NaCl-rock-salt'), 12), 'frames.extxyz');
await cli(folder, 'import', 'frames.extxyz', '--dataset', 'frames', '--as', 'structures');
writeFileSync('CHGCAR', chgcar([6, 6, 6]));
await cli(folder, 'import', 'CHGCAR', '--dataset', 'density');
await cli(folder, 'dynamics', 'CHGCAR', '--ensemble', 'npt', '--picoseconds', 0.02, '--potential', 'bundled');
writeFileSync('random.nqx', randomNqx({ channels: [16, 16], layers: 2, highestDegree: 1 }));

const workbench = new Workbench(folder);
const { training, jobs, screening, editing, upkeep } = workbench;
const TARGETS = { structures: ['formation_energy_per_atom'], graphs: ['size'], signal: [], network: [] };
const quick = { epochs: 1, device: 'cpu', workers: 1 };
for (const [dataset, targets] of Object.entries(TARGETS)) {
  for (const arch of Object.keys(familyNamed(dataset).models)) {
    const options = {
      width: 16,
      ...(dataset !== 'signal' && { layers: 1 }),
      ...(arch.startsWith('gat') && { heads: 2 }),
    };
    await jobs.ended(training.start({ ...quick, dataset, targets, arch, options }).job);
  }
}
await jobs.ended(screening.start({ dataset: 'structures', model: 1 }).job);
await jobs.ended(
  screening.start({ dataset: 'structures', model: 1, potential: 'random.nqx', reference: 'structures' }).job,
);
await jobs.ended(training.start({ ...TINY, ...quick, dataset: 'frames', ensemble: 2 }).job);
const bundled = { potential: 'bundled', reference: 'bundled' };
await jobs.ended(workbench.reports.start('Cu', textbook('Cu-fcc'), bundled));
await jobs.ended(
  workbench.exploring.start('CuZn', { minutes: 1, candidates: 3, seed: 0, prototypes: true }, bundled),
);
editing.remove(2, [112]);
jobs.events.on('event', (job, { type }) => {
  if (type === 'epoch') jobs.stop(job, 'pause');
});
await jobs.ended(
  training.start({
    ...quick,
    dataset: 'structures',
    targets: TARGETS.structures,
    epochs: 100,
    options: { width: 16, layers: 1 },
  }).job,
);
// The jobs' orders hold paths of this machine.
const catalogue = new Catalogue(join(folder, CATALOGUE_FILE));
catalogue.run(`DELETE FROM jobs WHERE spec ->> 'kind' = 'import'`);
catalogue.run(`UPDATE jobs SET spec = json_replace(spec, '$.potential.path', '')`);
catalogue.run('VACUUM');
catalogue.close();
mkdirSync(out, { recursive: true });
await upkeep.backUp(join(out, 'backup.tar.gz'));
await workbench.close();

writeFileSync(join(out, 'expected.json'), `${JSON.stringify(await contentOf(folder))}\n`);
execFileSync('tar', [
  '--exclude=lock.mdb',
  '--exclude=graph-cache',
  '--owner=0',
  '--group=0',
  '-czf',
  join(out, 'workspace.tar.gz'),
  '-C',
  folder,
  '.',
]);
process.chdir(ROOT);
rmSync(scratch, { recursive: true });
