import type { Edges, Links } from '../../compute/operations.ts';
import type { Matrix } from '../../compute/tensorflow.ts';
import type { HostEdges, Pass } from '../pass.ts';
import { counting, sharesOfMean, totalsAt } from './messages.ts';
import { withSelfLoops } from './radial.ts';

/** At a whole position the kernels' cubic reads one row of a table, so an edge's type can stand in for its length. */
const BY_TYPE = { spacing: 1, knots: [] };

/** The edges of a graph without geometry, in the forms that convolutions need. Each form is made once. */
export class Neighborhood {
  readonly nodes: number;
  readonly host: HostEdges;
  private readonly pass: Pass;
  private readonly typeFeatures: readonly (readonly number[])[];
  private readonly made = new Map<string, unknown>();

  constructor(
    pass: Pass,
    typeFeatures: readonly (readonly number[])[] = [[1]],
    edges: HostEdges = pass.batch,
    nodes = pass.batch.nodeMultiplicity.length,
  ) {
    this.pass = pass;
    this.typeFeatures = typeFeatures;
    this.host = pass.hostEdges(edges);
    this.nodes = nodes;
  }

  get edges(): Edges {
    return this.once('edges', () => this.pass.edges(BY_TYPE, this.host));
  }

  /** The features of each type, laid out as the table that `edges` reads. */
  get types(): Matrix {
    const blank = this.typeFeatures[0].map(() => 0);
    return this.once('types', () =>
      this.pass.uploadRows(
        new Float32Array([blank, ...this.typeFeatures, blank, blank].flat()),
        blank.length,
      ),
    );
  }

  get looped(): Neighborhood {
    return this.once(
      'looped',
      () => new Neighborhood(this.pass, this.typeFeatures, withSelfLoops(this.host, this.nodes), this.nodes),
    );
  }

  get sum(): Links {
    return { from: this.edges.sender, to: this.edges.receiver, weight: this.edges.weight, rows: this.nodes };
  }

  get mean(): Links {
    const { receiver, edgeWeight } = this.host;
    return {
      ...this.sum,
      weight: this.once('mean', () => this.pass.upload(sharesOfMean(receiver, edgeWeight, this.nodes))),
    };
  }

  /** A mean over those that a node sends to. */
  get meanBackwards(): Links {
    const { sender, edgeWeight } = this.host;
    const weight = this.once('backwards', () =>
      this.pass.upload(sharesOfMean(sender, edgeWeight, this.nodes)),
    );
    return { from: this.edges.receiver, to: this.edges.sender, weight, rows: this.nodes };
  }

  /** D^-1/2 (A + I) D^-1/2, where a negative edge counts in D by its size. */
  get normalised(): Links {
    return this.once('normalised', () => {
      const { receiver, sender, edgeWeight } = this.looped.host;
      const degree = totalsAt(receiver, edgeWeight.map(Math.abs), this.nodes);
      const weights = edgeWeight.map(
        (weight, edge) => weight / Math.sqrt(degree[receiver[edge]] * degree[sender[edge]]),
      );
      return this.pass.links(sender, receiver, weights, this.nodes);
    });
  }

  /** From a row for each edge to a row for each node. */
  collect(how: 'sum' | 'mean'): Links {
    return {
      ...this[how],
      from: this.once('counting', () => this.pass.upload(counting(this.host.receiver.length))),
    };
  }

  /** From a row for each node to a row for each edge. */
  spread(end: 'receiver' | 'sender'): Links {
    const rows = this.host.receiver.length;
    const weight = this.once('ones', () => this.pass.upload(new Float32Array(rows).fill(1)));
    return { from: this.edges[end], to: this.collect('sum').from, weight, rows };
  }

  private once<T>(name: string, make: () => T): T {
    if (!this.made.has(name)) this.made.set(name, make());
    return this.made.get(name) as T;
  }
}
