// The sound files that the fuzzer starts from, and the damaged file of each number.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Random } from '../../src-main/base/random.ts';
import * as codes from '../support/code-samples.ts';
import { frameOf, rockSaltCif, zipOf } from '../support/files.ts';
import { chgcar, cube } from '../support/grids.ts';
import { ironRun } from '../support/iron-run.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { outcarOf, POSCAR, vasprunOf } from '../support/vasp-outputs.ts';
import { workbookOf } from '../support/workbooks.ts';
import { mutate } from './mutate.ts';

const PHASES = [
  ['formula', 'formation_energy_per_atom'],
  ['Li2O', -2.06],
  ['Li2O2', -1.65],
];

const OWN_FILES = {
  'salt.cif': rockSaltCif(),
  'frames.extxyz': frameOf('energy=-6.5 stress="1 0 0 0 1 0 0 0 1" id=a') + frameOf('energy=-6.4'),
  'run.extxyz': ironRun(3),
  POSCAR,
  CHGCAR: chgcar([3, 3, 4]),
  'a.cube': cube([3, 3, 4]),
  'vasprun.xml': vasprunOf(),
  OUTCAR: outcarOf(),
  'a.cell': codes.CELL,
  'a.castep': codes.CASTEP_OUTPUT,
  'a.geom': codes.CASTEP_GEOM,
  'geometry.in': codes.AIMS_GEOMETRY,
  'aims.out': codes.AIMS_OUTPUT,
  'cp2k.inp': codes.CP2K_INPUT,
  'cp2k.out': codes.CP2K_OUTPUT,
  'pw.in': codes.PW_INPUT,
  'a.xsf': codes.XSF,
  'a.res': codes.RES,
  'phases.csv': PHASES.join('\n'),
  'phases.xlsx': workbookOf({ phases: PHASES }),
  'edges.csv': 'source,target,weight\na,b,1\nb,c,0.5\n',
  'signal.csv': 'time,a,b\n2024-01-01,1,2\n2024-01-02,3,4\n2024-01-03,5,6\n',
  'crystals.zip': zipOf(
    { 'a/salt.cif': rockSaltCif(), 'b/POSCAR': POSCAR },
    { level: 0, mtime: '2024-01-01' },
  ),
  'salt.cif.gz': gzipSync(rockSaltCif()),
};

/** Real files of up to `largest` bytes. They are unpacked, so that the damage reaches the reader behind gzip. */
function realFiles(largest) {
  return ['formats', 'calculations', 'faults']
    .flatMap((folder) =>
      readdirSync(sharedPath(folder), { recursive: true }).map((name) => sharedPath(folder, name)),
    )
    .filter((path) => !/\.md$|expected\.json$/.test(path) && statSync(path).isFile())
    .filter((path) => statSync(path).size <= largest)
    .sort()
    .map((path) => ({
      name: basename(path, '.gz'),
      bytes: path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path),
    }))
    .filter(({ bytes }) => bytes.length <= largest);
}

export function soundFiles(largestReal) {
  const example = (name) => [name, readFileSync(join(import.meta.dirname, '..', '..', 'examples', name))];
  return [...Object.entries(OWN_FILES), example('SrTiO3.cif')]
    .map(([name, content]) => ({ name, bytes: Buffer.from(content) }))
    .concat(hasShared && largestReal > 0 ? realFiles(largestReal) : []);
}

/** The same files and number always give the same case. */
export function caseOf(files, number) {
  const random = new Random(number);
  const { name, bytes } = files[number % files.length];
  return { name, bytes: mutate(bytes, random, random.pick(files).bytes) };
}
