import { quote, UserError } from '../base/errors.ts';
import { formulaOf, speciesName } from '../chem/composition.ts';
import { atomicNumberOf } from '../chem/elements.ts';
import {
  createStructure,
  NOT_PERIODIC,
  PERIODIC,
  pureSpecies,
  type Structure as Atoms,
} from '../chem/structure.ts';
import { vectorAt } from '../chem/vector.ts';
import { readFiles } from '../formats/read-files.ts';
import { isFailure, recordOf } from '../formats/read-structures.ts';
import type { StructureRecord } from '../formats/records.ts';
import { buildGraph } from '../graph/build-graph.ts';
import { withGeometry } from '../molecules/conformer.ts';
import type { Graph, GraphOptions, Structure, StructureInput } from './types.ts';

/** Keyed by the positions, so that a copy with other labels is still the structure that was read. */
const originals = new WeakMap<
  Structure['positions'],
  Pick<Structure, 'symbols' | 'lattice'> & { atoms: Atoms }
>();

export function publish({ id, structure: atoms, labels, warnings }: StructureRecord): Structure {
  const positions = Object.freeze(
    Array.from(atoms.speciesOfSite, (_, site) => Object.freeze(vectorAt(atoms.positions, site))),
  );
  const symbols = Object.freeze(Array.from(atoms.speciesOfSite, (kind) => speciesName(atoms.species[kind])));
  const lattice = atoms.pbc.includes(true) ? atoms.lattice : null;
  originals.set(positions, { symbols, lattice, atoms });
  return {
    id,
    formula: formulaOf(atoms),
    symbols,
    positions,
    lattice,
    labels: Object.fromEntries(labels),
    warnings,
  };
}

export function atomsOf({ symbols, positions, lattice = null }: StructureInput): Atoms {
  const original = originals.get(positions);
  if (original?.symbols === symbols && original.lattice === lattice) return original.atoms;
  if (symbols.length !== positions.length) throw new UserError('Give one position for each symbol.');
  const sites = symbols.map((symbol, site) => {
    const number = atomicNumberOf(symbol);
    if (number === undefined) throw new UserError(`${quote(symbol)} does not name an element.`);
    return { species: pureSpecies(number), position: positions[site] };
  });
  return createStructure(sites, lattice, lattice === null ? NOT_PERIODIC : PERIODIC);
}

export function create(input: StructureInput): Structure {
  const structure = atomsOf(input);
  return publish(
    recordOf(input.id ?? formulaOf(structure), {
      structure,
      labels: new Map(Object.entries(input.labels ?? {})),
      warnings: [],
    }),
  );
}

export async function read(paths: readonly string[]): Promise<Structure[]> {
  const structures: Structure[] = [];
  for await (const result of readFiles(paths)) {
    if (isFailure(result)) throw new UserError(`${result.file}: ${result.reason}.`);
    structures.push(publish({ ...result, structure: withGeometry(result.structure) }));
  }
  return structures;
}

export function graphOf(structure: Structure, { cutoff = 5, neighbors }: GraphOptions): Graph {
  if (!(cutoff > 0 && cutoff <= 20)) throw new UserError('The cutoff must be above 0 and at most 20 Å.');
  if (neighbors !== undefined && !(Number.isInteger(neighbors) && neighbors > 0))
    throw new UserError('neighbors must be a whole number above 0.');
  const { receiver, sender, distance } = buildGraph(atomsOf(structure), { cutoff, neighbors, reduce: false });
  return {
    nodes: structure.symbols.length,
    receivers: [...receiver],
    senders: [...sender],
    distances: [...distance],
  };
}
