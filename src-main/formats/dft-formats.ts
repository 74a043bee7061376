import { PW_OUTPUT } from './espresso/read-pw-output.ts';
import type { TextFormat } from './text-format.ts';

export const DFT_FORMATS: readonly TextFormat[] = [PW_OUTPUT];
