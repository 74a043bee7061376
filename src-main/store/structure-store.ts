import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { open, type RootDatabase } from 'lmdb';
import { UserError } from '../base/errors.ts';
import { siteCount, type Structure } from '../chem/structure.ts';
import { GRAPH_LAYOUT, graphFromBytes, graphToBytes } from '../graph/graph-bytes.ts';
import type { Graph, GraphSettings } from '../graph/graph.ts';
import type { GraphSource } from '../learn/training/replica.ts';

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

function graphKey(
  structure: string,
  { cutoff, neighbors = 0, fade = false, cell = false, reduce }: GraphSettings,
): string {
  return [GRAPH_LAYOUT, cutoff, neighbors, Number(fade), Number(cell), Number(reduce), structure].join('/');
}

type Values = RootDatabase<Buffer, string>;

function openValues(path: string, compression: boolean): Values {
  // A large map costs only addresses, and spares every other process a remapping when the file grows.
  const mapSize = process.platform === 'win32' ? undefined : 2 ** 35;
  return open({ path, encoding: 'binary', overlappingSync: false, mapSize, compression });
}

/** A reader keeps its snapshot until the next turn of the event loop, so a miss may only mean "not yet seen". */
function read(values: Values, key: string): Buffer | undefined {
  const found = values.getBinary(key);
  if (found !== undefined) return found;
  values.resetReadTxn();
  return values.getBinary(key);
}

function write(values: Values, pairs: readonly (readonly [string, Buffer])[]): void {
  if (pairs.length === 0) return;
  values.transactionSync(() => {
    for (const [key, bytes] of pairs) if (!values.doesExist(key)) values.putSync(key, bytes);
  });
}

/** Structures by the hash of their content, and their graphs in a cache that may be deleted at any time. */
export class StructureStore implements GraphSource {
  private readonly structures: Values;
  private readonly graphs: Values;

  constructor(folder: string) {
    this.structures = openValues(join(folder, 'structures'), false);
    // Training maps all of these into memory, and LZ4 halves them.
    this.graphs = openValues(join(folder, 'graph-cache'), true);
  }

  /** Returns their keys, once they are on the disk. */
  add(structures: readonly Structure[]): string[] {
    const pairs = structures
      .map(structureToBytes)
      .map((bytes) => [createHash('sha256').update(bytes).digest('hex').slice(0, 32), bytes] as const);
    write(this.structures, pairs);
    return pairs.map(([key]) => key);
  }

  structure(key: string): Structure {
    const bytes = read(this.structures, key);
    if (bytes === undefined)
      throw new UserError('its structure is missing from the workspace; import it again');
    return structureFromBytes(bytes);
  }

  cachedGraph(key: string, settings: GraphSettings): Graph | undefined {
    const bytes = read(this.graphs, graphKey(key, settings));
    return bytes && graphFromBytes(bytes);
  }

  cacheGraphs(graphs: ReadonlyMap<string, Graph>, settings: GraphSettings): void {
    write(
      this.graphs,
      [...graphs].map(([key, graph]) => [graphKey(key, settings), Buffer.from(graphToBytes(graph))]),
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.structures.close(), this.graphs.close()]);
  }
}
