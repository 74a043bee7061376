import { AIMS_GEOMETRY } from './aims/read-geometry.ts';
import { AIMS_OUTPUT } from './aims/read-output.ts';
import { CASTEP_CELL } from './castep/read-cell.ts';
import { CASTEP_OUTPUT } from './castep/read-output.ts';
import { CASTEP_TRAJECTORY } from './castep/read-trajectory.ts';
import { CP2K_INPUT } from './cp2k/read-input.ts';
import { CP2K_OUTPUT } from './cp2k/read-output.ts';
import { RES } from './crystal/read-res.ts';
import { XSF } from './crystal/read-xsf.ts';
import { PW_INPUT } from './espresso/read-pw-input.ts';
import { PW_OUTPUT } from './espresso/read-pw-output.ts';
import { CUBE } from './grids/read-cube.ts';
import { looksLikeLammpsData, readLammpsData } from './lammps/read-data.ts';
import { looksLikeLammpsDump, readLammpsDump } from './lammps/read-dump.ts';
import type { TextFormat } from './text-format.ts';
import { looksLikeOutcar, readOutcar } from './vasp/read-outcar.ts';
import { looksLikeVasprun, readVasprun } from './vasp/read-vasprun.ts';

/** What a code writes as it runs. */
const OUTPUTS: readonly TextFormat[] = [
  { looksLike: looksLikeVasprun, read: readVasprun, isRun: true },
  { looksLike: looksLikeOutcar, read: readOutcar, isRun: true },
  { kind: 'lammps-dump', looksLike: looksLikeLammpsDump, read: readLammpsDump, isRun: true },
  PW_OUTPUT,
  CASTEP_OUTPUT,
  CASTEP_TRAJECTORY,
  AIMS_OUTPUT,
  CP2K_OUTPUT,
];

/** What a run starts from, and its output repeats. */
export const RUN_INPUTS: readonly TextFormat[] = [PW_INPUT, CASTEP_CELL, CP2K_INPUT, AIMS_GEOMETRY];

/** Outputs come before inputs, which they quote. */
export const SIMULATION_FORMATS: readonly TextFormat[] = [
  ...OUTPUTS,
  { kind: 'lammps-data', looksLike: looksLikeLammpsData, read: readLammpsData },
  ...RUN_INPUTS,
  XSF,
  RES,
  CUBE,
];
