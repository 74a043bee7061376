import { sum } from '../../base/statistics.ts';
import type { Structure } from '../../chem/structure.ts';
import type { Evaluation, Potential } from '../../simulate/potential.ts';
import type { PotentialModel } from '../architecture.ts';
import { findEdges, forcesAndStress } from '../edges.ts';
import { elementRows } from '../elements.ts';
import { PlainNetwork } from './plain-network.ts';

/** Runs on the active backend, and makes no use of symmetry. */
export class PlainPotential implements Potential {
  readonly network: PlainNetwork;
  private readonly model: PotentialModel;

  constructor(model: PotentialModel) {
    [this.model, this.network] = [model, new PlainNetwork(model)];
  }

  async compute(structure: Structure): Promise<Evaluation> {
    const { sizes } = this.model;
    const trace = await this.network.forward(
      elementRows(sizes, structure),
      findEdges(structure, sizes.cutoff),
    );
    const [energies, gradients] = [this.network.energies(trace), await this.network.edgeGradients(trace)];
    return { energy: sum(energies), energies, ...forcesAndStress(structure, trace.edges, gradients, 3) };
  }

  close(): Promise<void> {
    this.network.dispose();
    return Promise.resolve();
  }
}
