import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import type { Structure } from '../chem/structure.ts';
import { GRAPH_LAYOUT, graphFromBytes, graphToBytes } from '../graph/graph-bytes.ts';
import type { Graph } from '../graph/graph.ts';
import type { GraphSource } from '../learn/training/graph-loader.ts';
import { withGeometry } from '../molecules/conformer.ts';
import { type Frame, mainFrame, type Subject } from '../subjects/subjects.ts';
import { PackedValues } from './packed-values.ts';
import { partsOf, type Stored, subjectFromBytes, subjectToBytes } from './subject-bytes.ts';

function graphKey(structure: string, recipe: string): string {
  return [GRAPH_LAYOUT, recipe, structure].join('/');
}

/** What the entries hold, by the hash of its content, and graphs and conformers in a cache that may be deleted at any time. */
export class StructureStore implements GraphSource {
  private readonly structures: PackedValues;
  private readonly graphs: PackedValues;

  constructor(folder: string) {
    this.structures = new PackedValues(join(folder, 'structures'));
    this.graphs = new PackedValues(join(folder, 'graph-cache'));
  }

  /** Returns their keys, once they are on the disk. */
  add(subjects: readonly Stored[]): string[] {
    const pairs = subjects
      .map(subjectToBytes)
      .map((bytes) => [createHash('sha256').update(bytes).digest('hex').slice(0, 32), bytes] as const);
    this.structures.add(pairs);
    return pairs.map(([key]) => key);
  }

  /** As stored, with a trajectory's frames. Undefined if any of it is missing or damaged. */
  values(key: string): (readonly [string, Buffer])[] | undefined {
    const bytes = this.structures.get(key);
    const parts = bytes && partsOf(bytes).map((part) => this.values(part)?.[0]);
    return bytes && parts?.every((part) => part !== undefined) === true
      ? [[key, bytes], ...parts]
      : undefined;
  }

  reindex(): void {
    this.structures.reindex();
  }

  subject(key: string): Subject {
    return this.read(key) as Subject;
  }

  frame(key: string): Frame {
    return this.read(key) as Frame;
  }

  /** Of a trajectory, its `mainFrame`. A molecule that came as SMILES has no positions yet. */
  atoms(key: string): Structure {
    const subject = this.subject(key);
    if ('names' in subject) throw new UserError(`This needs atoms, and a ${subject.kind} has none.`);
    return 'first' in subject ? mainFrame(subject) : subject;
  }

  /** With positions. */
  structure(key: string): Structure {
    const atoms = this.atoms(key);
    if (atoms.lacksGeometry !== true) return atoms;
    const cached = this.graphs.get(graphKey(key, 'conformer'));
    if (cached !== undefined) return subjectFromBytes(cached) as Structure;
    const conformer = withGeometry(atoms);
    this.graphs.add([[graphKey(key, 'conformer'), subjectToBytes(conformer)]]);
    return conformer;
  }

  cachedGraph(key: string, recipe: string): Graph | undefined {
    const bytes = this.graphs.get(graphKey(key, recipe));
    return bytes && graphFromBytes(bytes);
  }

  cacheGraphs(graphs: ReadonlyMap<string, Graph>, recipe: string): void {
    this.graphs.add([...graphs].map(([key, graph]) => [graphKey(key, recipe), graphToBytes(graph)]));
  }

  async close(): Promise<void> {
    await Promise.all([this.structures.close(), this.graphs.close()]);
  }

  private read(key: string): Stored {
    const bytes = this.structures.get(key);
    if (bytes === undefined)
      throw new UserError('its structure is missing from the workspace or damaged; import it again');
    return subjectFromBytes(bytes);
  }
}
