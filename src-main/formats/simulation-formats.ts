import type { TextFormat } from './text-format.ts';

export const SIMULATION_FORMATS: readonly TextFormat[] = [];
