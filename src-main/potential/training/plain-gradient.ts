import type { Structure } from '../../chem/structure.ts';
import type { Evaluation } from '../../simulate/potential.ts';
import type { PotentialModel } from '../architecture.ts';
import { findEdges } from '../edges.ts';
import { elementRows } from '../elements.ts';
import type { PlainNetwork } from '../plain/plain-network.ts';
import { PlainPotential } from '../plain/plain-potential.ts';
import { type PotentialHeader, withWeights } from '../weights.ts';
import {
  atomSlopes,
  edgeVelocities,
  type GradientEngine,
  type LossSlopes,
  type SlopesOf,
} from './gradient.ts';

/** Å, of the fastest edge. A longer move shows the energy's curvature, and a shorter one the rounding of 32 bits. */
const LONGEST_MOVE = 0.01;

/** E′ of gradient.ts is taken as a central difference, so the energy's own gradient by the weights is all it needs. */
async function addGradient(
  sums: PotentialModel,
  network: PlainNetwork,
  structure: Structure,
  slopes: LossSlopes,
): Promise<void> {
  const [elements, edges] = [elementRows(sums.sizes, structure), findEdges(structure, sums.sizes.cutoff)];
  const [ofAtoms, velocities] = [
    atomSlopes(slopes, elements.length),
    edgeVelocities(structure, edges, slopes),
  ];
  elements.forEach((element, site) => (sums.offsets[element] += ofAtoms[site]));
  let fastest = 0;
  for (let at = 0; at < velocities.length; at += 3)
    fastest = Math.max(fastest, Math.hypot(velocities[at], velocities[at + 1], velocities[at + 2]));
  if (fastest === 0) return network.addWeightGradients(sums, await network.forward(elements, edges), ofAtoms);
  for (const time of [LONGEST_MOVE / fastest, -LONGEST_MOVE / fastest]) {
    const vectors = edges.vectors.map((value, at) =>
      at % 4 === 3 ? value : value + time * velocities[at - (at >> 2)],
    );
    const shares = ofAtoms.map((slope) => (slope + 1 / time) / 2);
    await network.addWeightGradients(sums, await network.forward(elements, { ...edges, vectors }), shares);
  }
}

/** The gradient in plain TensorFlow.js, on the active backend, for the GPU devices. It takes one frame at a time. */
export class PlainGradient implements GradientEngine {
  private readonly header: PotentialHeader;

  constructor(header: PotentialHeader) {
    this.header = header;
  }

  async gradient(
    values: Float32Array,
    structures: readonly Structure[],
    slopesOf: SlopesOf,
  ): Promise<Float32Array> {
    const flat = new Float32Array(values.length);
    const sums = withWeights(this.header, flat);
    await this.withPotential(values, async (potential) => {
      for (const [index, structure] of structures.entries())
        await addGradient(
          sums,
          potential.network,
          structure,
          slopesOf(await potential.compute(structure), index),
        );
    });
    return flat;
  }

  async predict(values: Float32Array, structures: readonly Structure[]): Promise<Evaluation[]> {
    const predictions: Evaluation[] = [];
    await this.withPotential(values, async (potential) => {
      for (const structure of structures) predictions.push(await potential.compute(structure));
    });
    return predictions;
  }

  private async withPotential(
    values: Float32Array,
    use: (potential: PlainPotential) => Promise<void>,
  ): Promise<void> {
    const potential = new PlainPotential(withWeights(this.header, values));
    try {
      await use(potential);
    } finally {
      await potential.close();
    }
  }
}
