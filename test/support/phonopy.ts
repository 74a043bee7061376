import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { atomicNumberOf, element } from '../../src-main/chem/elements.ts';
import { createStructure, PERIODIC, pureSpecies } from '../../src-main/chem/structure.ts';
import type { Phonons } from '../../src-main/report/stability-report.ts';
import { DISPLACEMENT } from '../../src-main/simulate/phonons/force-constants.ts';
import type { Potential } from '../../src-main/simulate/potential.ts';

const PYTHON = '/usr/bin/python3';

export const hasPhonopy =
  spawnSync(PYTHON, ['-c', 'import importlib.util as u; exit(not u.find_spec("phonopy"))']).status === 0;

/** In THz, along the whole path. phonopy chooses its own displacements, and gets their forces from the same potential. */
export async function differenceFromPhonopy(
  potential: Potential,
  { constants, dispersion }: Phonons,
): Promise<number> {
  const child = spawn(PYTHON, [join(import.meta.dirname, '..', 'peers', 'phonopy_frequencies.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const ask = async (question: unknown) => {
    child.stdin.write(`${JSON.stringify(question)}\n`);
    return JSON.parse((await lines.next()).value ?? '');
  };
  const { primitive, supercell } = constants;
  const elements = primitive.speciesOfSite.map((kind) => element(primitive.species[kind][0].atomicNumber));
  const displaced: { lattice: never; positions: never[]; symbols: string[] }[] = await ask({
    ...primitive,
    supercell,
    symbols: elements.map(({ symbol }) => symbol),
    masses: elements.map(({ mass }) => mass),
    displacement: DISPLACEMENT,
    waveVectors: dispersion.map(({ waveVector }) => waveVector),
  });
  const forces = [];
  for (const { lattice, positions, symbols } of displaced) {
    const sites = positions.map((position, site) => ({
      position,
      species: pureSpecies(atomicNumberOf(symbols[site]) ?? 0),
    }));
    forces.push([...(await potential.compute(createStructure(sites, lattice, PERIODIC))).forces]);
  }
  const theirs: number[][] = await ask(forces);
  return Math.max(
    ...dispersion.flatMap(({ frequencies }, point) =>
      frequencies.map((own, branch) => Math.abs(own - theirs[point][branch])),
    ),
  );
}
