import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';
import { GRAPH_LAYOUT, graphFromBytes, graphToBytes } from '../graph/graph-bytes.ts';
import type { Graph } from '../graph/graph.ts';
import type { Subject } from '../graph/subjects.ts';
import type { GraphSource } from '../learn/training/graph-supply.ts';
import { PackedValues } from './packed-values.ts';

type Header = Pick<Structure, 'lattice' | 'pbc' | 'species'>;

/** The number of sites (32 bits), their positions (64 bits each), their species (32 bits each), then the rest as JSON. */
function structureToBytes(structure: Structure): Buffer {
  const { lattice, pbc, species, positions, speciesOfSite } = structure;
  const arrays = [Int32Array.of(siteCount(structure)), positions, speciesOfSite];
  return Buffer.concat([
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
    Buffer.from(JSON.stringify({ lattice, pbc, species } satisfies Header)),
  ]);
}

function structureFromBytes(bytes: Buffer): Structure {
  const sites = bytes.readInt32LE();
  const copy = (from: number, to: number): ArrayBuffer => new Uint8Array(bytes.subarray(from, to)).buffer;
  return {
    ...(JSON.parse(bytes.toString('utf8', 4 + 28 * sites)) as Header),
    positions: new Float64Array(copy(4, 4 + 24 * sites)),
    speciesOfSite: new Int32Array(copy(4 + 24 * sites, 4 + 28 * sites)),
  };
}

function graphKey(structure: string, recipe: string): string {
return [GRAPH_LAYOUT, recipe, structure].join('/');
}

/** Structures by the hash of their content, and their graphs in a cache that may be deleted at any time. */
export class StructureStore implements GraphSource {
  private readonly structures: PackedValues;
  private readonly graphs: PackedValues;

  constructor(folder: string) {
    this.structures = new PackedValues(join(folder, 'structures'));
    this.graphs = new PackedValues(join(folder, 'graph-cache'));
  }

  /** Returns their keys, once they are on the disk. */
  add(structures: readonly Structure[]): string[] {
    const pairs = structures
      .map(structureToBytes)
      .map((bytes) => [createHash('sha256').update(bytes).digest('hex').slice(0, 32), bytes] as const);
    this.structures.add(pairs);
    return pairs.map(([key]) => key);
  }

  /** As stored; undefined if it is missing or damaged. */
bytes(key: string): Buffer | undefined { return this.structures.get(key); }

reindex(): void { this.structures.reindex(); }

structure(key: string): Structure {
    const bytes = this.structures.get(key);
    if (bytes === undefined)
      throw new UserError('its structure is missing from the workspace or damaged; import it again');
    return structureFromBytes(bytes);
  }

  subject(key: string): Subject { return this.structure(key); }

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
}
