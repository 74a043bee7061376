import type { Conditions } from '../../src-main/simulate/dynamics.ts';

export const ENSEMBLE_TITLES: Record<Conditions['ensemble'], string> = {
  nvt: 'constant temperature',
  npt: 'constant temperature and pressure',
  nve: 'constant energy',
};
