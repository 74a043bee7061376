import { type Tensor, tf } from '../../compute/tensorflow.ts';
import { componentsOf } from '../harmonics.ts';
import type { State } from './plain-layer.ts';

/** A state of all atoms, outside the device. */
export class HostState {
  readonly channels: readonly number[];
  readonly arrays: readonly Float32Array[];

  constructor(atoms: number, channels: readonly number[]) {
    this.channels = channels;
    this.arrays = channels.map((count, degree) => new Float32Array(atoms * componentsOf(degree) * count));
  }

  take(atoms: Int32Array): Tensor[] {
    return this.channels.map((count, degree) => {
      const width = componentsOf(degree) * count;
      const rows = new Float32Array(atoms.length * width);
      for (const [row, atom] of atoms.entries())
        rows.set(this.arrays[degree].subarray(atom * width, (atom + 1) * width), row * width);
      return tf.tensor3d(rows, [atoms.length, componentsOf(degree), count]);
    });
  }

  /** Disposes of the tensors, whose rows belong to the first `atoms`. */
  async add(atoms: Int32Array, state: State): Promise<void> {
    for (const [degree, tensor] of state.entries()) {
      const width = componentsOf(degree) * this.channels[degree];
      (await tensor.data()).forEach(
        (value, at) => (this.arrays[degree][atoms[Math.floor(at / width)] * width + (at % width)] += value),
      );
      tensor.dispose();
    }
  }
}
