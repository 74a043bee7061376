import type { TextFormat } from './text-format.ts';

export const DFT_FORMATS: readonly TextFormat[] = [];
