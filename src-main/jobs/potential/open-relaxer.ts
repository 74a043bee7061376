import { type DeviceName, openDeviceOrExplain } from '../../compute/devices.ts';
import { CpuPotential } from '../../potential/cpu/cpu-potential.ts';
import { PlainPotential } from '../../potential/plain/plain-potential.ts';
import { relaxerFor } from './open-potential.ts';
import { RelaxerPool } from './relaxer-pool.ts';
import type { Relaxer } from './relaxer.ts';

/** `size` is how many structures it works on at once. */
export type OpenRelaxer = Pick<RelaxerPool, 'size' | 'compute' | 'close'> & {
  [Name in 'relax' | 'settle']: (...args: Parameters<Relaxer[Name]>) => ReturnType<Relaxer[Name]>;
};

/** In this thread, on all cores or on a GPU. `beforeEach` runs before every evaluation, and may throw to end the work. */
export async function openLocalRelaxer(
  path: string,
  device: DeviceName,
  beforeEach?: () => Promise<void>,
): Promise<Relaxer & Pick<OpenRelaxer, 'close'>> {
  if (device !== 'cpu') await openDeviceOrExplain(device);
  const members: (CpuPotential | PlainPotential)[] = [];
  const relaxer = await relaxerFor(path, async (model) => {
    const member = device === 'cpu' ? await CpuPotential.open(model) : new PlainPotential(model);
    members.push(member);
    return {
      async compute(structure, symmetry) {
        await beforeEach?.();
        return member.compute(structure, symmetry);
      },
    };
  });
  const close = async (): Promise<void> => {
    for (const member of members) await member.close();
  };
  return Object.assign(relaxer, { close });
}

/** The CPU's threads, or a GPU in this process. */
export async function openRelaxer(path: string, device: DeviceName): Promise<OpenRelaxer> {
  return device === 'cpu' ? new RelaxerPool(path) : openLocalRelaxer(path, device);
}
