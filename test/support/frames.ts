// Frames to train potentials on, labelled by the tests' pair potential.
import { join } from 'node:path';
import { Random } from '../../src-main/base/random.ts';
import { siteCount } from '../../src-main/chem/structure.ts';
import { perturb, scaleSpace } from '../../src-main/chem/transforms.ts';
import { atomsOf } from '../../src-main/formats/write/text-formats.ts';
import { CpuPotential } from '../../src-main/potential/cpu/cpu-potential.ts';
import { readNqx } from '../../src-main/potential/nqx.ts';
import { folderWith } from './files.ts';
import { pairNqx } from './pair-potential.ts';

/** An extended XYZ file of shaken copies of `structure`. `shift` moves the energies, in eV/atom. */
export async function framesFile(structure, count, { shift = 0, hasStress = true, seed = 0 } = {}) {
  const [potential, random] = [await CpuPotential.open(readNqx(pairNqx()), 1), new Random(seed)];
  const lines = [];
  for (let index = 0; index < count; index++) {
    const frame = perturb(scaleSpace(structure, 0.96 + (0.08 * index) / count), random, 0.25, 0.05);
    const { energy, forces, stress } = await potential.compute(frame);
    const cell = frame.lattice === null ? '' : `Lattice="${frame.lattice.flat().join(' ')}"`;
    lines.push(
      siteCount(frame),
      `${cell} Properties=species:S:1:pos:R:3:forces:R:3 energy=${energy + shift * siteCount(frame)}` +
        (hasStress && stress ? ` stress="${stress.join(' ')}"` : ''),
      ...atomsOf(frame).map(({ symbol, position, site }) =>
        [symbol, ...position, ...forces.subarray(3 * site, 3 * site + 3)].join(' '),
      ),
    );
  }
  await potential.close();
  return join(folderWith({ 'frames.extxyz': `${lines.join('\n')}\n` }), 'frames.extxyz');
}
