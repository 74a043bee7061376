import { AIMS_GEOMETRY } from './aims/read-geometry.ts';
import { AIMS_OUTPUT } from './aims/read-output.ts';
import { CASTEP_OUTPUT } from './castep/read-output.ts';
import { CASTEP_TRAJECTORY } from './castep/read-trajectory.ts';
import { CP2K_OUTPUT } from './cp2k/read-output.ts';
import { CASTEP_CELL } from './castep/read-cell.ts';
import { CP2K_INPUT } from './cp2k/read-input.ts';
import { RES } from './crystal/read-res.ts';
import { XSF } from './crystal/read-xsf.ts';
import { PW_INPUT } from './espresso/read-pw-input.ts';
import { PW_OUTPUT } from './espresso/read-pw-output.ts';
import type { TextFormat } from './text-format.ts';

export const DFT_FORMATS: readonly TextFormat[] = [PW_OUTPUT, CASTEP_OUTPUT, CASTEP_TRAJECTORY, AIMS_OUTPUT, CP2K_OUTPUT, PW_INPUT, CASTEP_CELL, CP2K_INPUT, AIMS_GEOMETRY, XSF, RES];
