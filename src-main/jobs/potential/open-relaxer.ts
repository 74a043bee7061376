import { type DeviceName, openDeviceOrExplain } from '../../compute/devices.ts';
import { PlainPotential } from '../../potential/plain/plain-potential.ts';
import { loadPotential } from '../../potential/potential-file.ts';
import { RelaxerPool } from './relaxer-pool.ts';
import { Relaxer } from './relaxer.ts';

/** `size` is how many structures it works on at once. */
export type OpenRelaxer = Pick<RelaxerPool, 'size' | 'compute' | 'close'> & {
  [Name in 'relax' | 'settle']: (...args: Parameters<Relaxer[Name]>) => ReturnType<Relaxer[Name]>;
};

/** The CPU's threads, or a GPU in this process. */
export async function openRelaxer(path: string, device: DeviceName): Promise<OpenRelaxer> {
  if (device === 'cpu') return new RelaxerPool(path);
  await openDeviceOrExplain(device);
  const model = loadPotential(path);
  const potential = new PlainPotential(model);
  return Object.assign(new Relaxer(potential, model.sizes), { size: 1, close: () => potential.close() });
}
