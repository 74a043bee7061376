import { Random } from '../../src-main/base/random.ts';
import { layerShapes } from '../../src-main/potential/architecture.ts';

/** A NumPy array of floats, whose values are asked for in row order. */
export function npy(shape: readonly number[], value: (index: number) => number): Buffer[] {
  const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const values = new Float32Array(shape.reduce((a, b) => a * b)).map((_, index) => value(index));
  return [
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, 'latin1'),
    Buffer.from(values.buffer),
  ];
}

/** A .nqx file with random weights, which knows the elements up to zinc. */
export function randomNqx({
  channels = [32, 16, 16, 16],
  layers = 3,
  highestDegree = 3,
  header = {},
} = {}): Buffer {
  const random = new Random(channels.length + layers);
  const atomicNumbers = Array.from({ length: 30 }, (_, index) => index + 1);
  const matrix = (rows: number, columns: number, size = 1.7): Buffer[] =>
    npy([rows, columns], () => random.between(-size, size));
  const arrays = layerShapes({ atomicNumbers, channels, highestDegree, layers }).flatMap(
    ({ inputs, messages, mixed, filters }) => [
      ...[matrix(8, 16, 3), matrix(16, 16, 0.7), matrix(16, filters, 1)],
      ...inputs.map((count) => matrix(count, count)),
      ...messages.map((count, degree) => matrix(count, mixed[degree])),
      ...inputs.slice(0, mixed.length).map((count, degree) => matrix(count, mixed[degree])),
      ...mixed.map((count) => npy([count], () => random.between(3, 8))),
    ],
  );
  const line = JSON.stringify({
    atomic_numbers: atomicNumbers,
    cutoff: 4.5,
    hidden_irreps: channels.map((count, degree) => `${count}x${degree}${'eo'[degree % 2]}`).join(' + '),
    lmax: highestDegree,
    n_layers: layers,
    ...{ radial_basis_size: 8, radial_mlp_size: 16, radial_mlp_layers: 2, radial_polynomial_p: 6 },
    ...{ layer_norm: true, index_weights: false, avg_n_neighbors: 20, scale: 0.8, shift: -4 },
    ...header,
  });
  const offsets = npy([atomicNumbers.length], () => random.between(-1, 1));
  return Buffer.concat([Buffer.from(`${line}\n`), ...offsets, ...arrays.flat(), ...matrix(channels[0], 1)]);
}
