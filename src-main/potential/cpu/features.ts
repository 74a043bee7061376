import { componentsOf } from '../harmonics.ts';
import type { Kernels } from '../kernels/kernel-set.ts';
import { addProduct, type Arena, type LinearMap } from './memory.ts';

/** For each degree, an array [rows, 2l + 1, channels]. */
export interface Features {
  readonly addresses: readonly number[];
  readonly channels: readonly number[];
  readonly rowBytes: readonly number[];
}

export function featuresAt(arena: Arena, rows: number, channels: readonly number[]): Features {
  const rowBytes = channels.map((count, degree) => 4 * count * componentsOf(degree));
  return { addresses: rowBytes.map((bytes) => arena.take((rows * bytes) / 4)), channels, rowBytes };
}

/** The same features, beginning at another row. */
export function from(features: Features, row: number): Features {
  const { addresses, channels, rowBytes } = features;
  return {
    addresses: addresses.map((address, degree) => address + row * rowBytes[degree]),
    channels,
    rowBytes,
  };
}

export function clearRows(kernels: Kernels, { addresses, rowBytes }: Features, rows: number): void {
  for (let degree = 0; degree < addresses.length; degree++)
    kernels.clear(addresses[degree], rows * rowBytes[degree]);
}

export function copyRows(
  kernels: Kernels,
  { addresses, rowBytes }: Features,
  source: Features,
  rows: number,
): void {
  for (let degree = 0; degree < addresses.length; degree++)
    kernels.copy(addresses[degree], source.addresses[degree], rows * rowBytes[degree]);
}

export function addRows(
  kernels: Kernels,
  { addresses, rowBytes }: Features,
  source: Features,
  rows: number,
): void {
  for (let degree = 0; degree < addresses.length; degree++)
    kernels.add(addresses[degree], source.addresses[degree], rows * rowBytes[degree]);
}

/** target += source × map, for each degree that has a map. */
export function addMixed(
  kernels: Kernels,
  target: Features,
  source: Features,
  rows: number,
  maps: readonly LinearMap[],
  way: keyof LinearMap,
): void {
  maps.forEach((map, degree) => {
    const count = rows * componentsOf(degree);
    addProduct(
      kernels,
      target.addresses[degree],
      source.addresses[degree],
      count,
      map[way],
      4 * target.channels[degree],
    );
  });
}
