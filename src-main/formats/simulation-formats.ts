import { looksLikeLammpsData, readLammpsData } from './lammps/read-data.ts';
import { looksLikeLammpsDump, readLammpsDump } from './lammps/read-dump.ts';
import type { TextFormat } from './text-format.ts';
import { looksLikeOutcar, readOutcar } from './vasp/read-outcar.ts';
import { looksLikeVasprun, readVasprun } from './vasp/read-vasprun.ts';

export const SIMULATION_FORMATS: readonly TextFormat[] = [
  { looksLike: looksLikeVasprun, read: readVasprun, isRun: true },
  { looksLike: looksLikeOutcar, read: readOutcar, isRun: true },
  { kind: 'lammps-dump', looksLike: looksLikeLammpsDump, read: readLammpsDump, isRun: true },
  { kind: 'lammps-data', looksLike: looksLikeLammpsData, read: readLammpsData },
];
