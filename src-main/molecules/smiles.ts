import { UserError } from '../base/errors.ts';
import { element } from '../chem/elements.ts';
import { forEachNeighbor } from '../chem/neighbors.ts';
import { isOrdered, speciesAt, type Structure } from '../chem/structure.ts';

/** Of neutral atoms. Nitrogen's 5 is how SMILES may write a nitro group without charges. */
const VALENCES = new Map(
  Object.entries({
    H: [1],
    B: [3],
    C: [4],
    N: [3, 5],
    O: [2],
    F: [1],
    Si: [4],
    P: [3, 5],
    S: [2, 4, 6],
    Cl: [1],
    Se: [2, 4, 6],
    Br: [1],
    I: [1],
  }),
);

/** A bond is at most this many times the sum of the covalent radii. */
const STRETCH = 1.22;

const [MOST_ATOMS, MOST_STEPS] = [1000, 100_000];

/** For each atom, the order of its bond to each neighbour. */
type Bonds = Map<number, number>[];

function findSingleBonds(structure: Structure, symbols: readonly string[]): Bonds {
  const bonds: Bonds = symbols.map(() => new Map<number, number>());
  const radius = (site: number): number => element(speciesAt(structure, site)[0].atomicNumber).covalentRadius;
  forEachNeighbor(structure, 3.5, (from, to, distance) => {
    if (distance < STRETCH * (radius(from) + radius(to))) bonds[from].set(to, 1);
  });
  return bonds;
}

/** Raises bond orders until every atom has its valence, by backtracking from the atom with the fewest choices. */
function saturate(bonds: Bonds, lacking: number[], steps: { left: number }): boolean {
  const partnersOf = (atom: number): number[] =>
    [...bonds[atom]].filter(([other, order]) => lacking[other] > 0 && order < 3).map(([other]) => other);
  const open = [...lacking.keys()]
    .filter((atom) => lacking[atom] > 0)
    .sort((a, b) => partnersOf(a).length - partnersOf(b).length);
  if (open.length === 0) return true;
  const [atom] = open;
  const raise = (other: number, by: number): void => {
    for (const [from, to] of [
      [atom, other],
      [other, atom],
    ]) {
      bonds[from].set(to, (bonds[from].get(to) ?? 0) + by);
      lacking[from] -= by;
    }
  };
  return partnersOf(atom).some((other) => {
    raise(other, 1);
    if (steps.left-- > 0 && saturate(bonds, lacking, steps)) return true;
    raise(other, -1);
    return false;
  });
}

function spell(symbols: readonly string[], bonds: Bonds): string {
  const isImplicit = (atom: number): boolean =>
    symbols[atom] === 'H' && [...bonds[atom].keys()].some((other) => symbols[other] !== 'H');
  const mark = (from: number, to: number): string => ['', '=', '#'][(bonds[from].get(to) ?? 1) - 1];
  const [children, closures]: [number[][], string[]] = [symbols.map(() => []), symbols.map(() => '')];
  const depths = new Map<number, number>();
  let rings = 0;
  const visit = (atom: number, depth: number): void => {
    depths.set(atom, depth);
    for (const other of [...bonds[atom].keys()].filter((neighbor) => !isImplicit(neighbor))) {
      const seenAt = depths.get(other);
      if (seenAt === undefined) {
        children[atom].push(other);
        visit(other, depth + 1);
      } else if (seenAt < depth - 1) {
        const label = ++rings < 10 ? String(rings) : `%${String(rings)}`;
        closures[other] += label;
        closures[atom] += mark(atom, other) + label;
      }
    }
  };
  const write = (atom: number): string => {
    const hydrogens = [...bonds[atom].keys()].filter(isImplicit).length;
    const branches = children[atom].map((child) => mark(atom, child) + write(child));
    const own = `[${symbols[atom]}${hydrogens === 0 ? '' : `H${hydrogens === 1 ? '' : String(hydrogens)}`}]`;
    return (
      own +
      closures[atom] +
      branches.map((branch, place) => (place < branches.length - 1 ? `(${branch})` : branch)).join('')
    );
  };
  const roots = [...symbols.keys()].filter((atom) => {
    if (isImplicit(atom) || depths.has(atom)) return false;
    visit(atom, 0);
    return true;
  });
  if (rings > 99) throw new UserError('The molecule has more rings than SMILES can number.');
  return roots.map(write).join('.');
}

/** Bonds from distances. Their orders come from the valences where those allow it, and are else all 1. */
export function perceiveBonds(structure: Structure): Bonds {
  const symbols = symbolsOf(structure);
  const bonds = findSingleBonds(structure, symbols);
  if (symbols.length <= MOST_ATOMS) raiseOrders(symbols, bonds);
  return bonds;
}

function symbolsOf(structure: Structure): string[] {
  return Array.from(
    structure.speciesOfSite,
    (_, site) => element(speciesAt(structure, site)[0].atomicNumber).symbol,
  );
}

/** False, with the bonds as they were, if no neutral molecule has them. */
function raiseOrders(symbols: readonly string[], bonds: Bonds): boolean {
  const lacking = symbols.map((symbol, atom) => {
    // An oxygen with no other neighbour is doubly bonded, which can take its partner to a higher valence.
    const bare = [...bonds[atom].keys()].filter(
      (other) => symbols[other] === 'O' && bonds[other].size === 1,
    ).length;
    return (
      (VALENCES.get(symbol)?.find((valence) => valence >= bonds[atom].size + bare) ?? NaN) - bonds[atom].size
    );
  });

  return !lacking.some(Number.isNaN) && saturate(bonds, lacking, { left: MOST_STEPS });
}

/** For a neutral molecule with all its hydrogens: bonds from distances, their orders from valences. No stereochemistry. */
export function smilesOf(structure: Structure): string {
  const symbols = symbolsOf(structure);
  const advice = 'look it up by name or SMILES instead';
  if (!isOrdered(structure) || symbols.length > MOST_ATOMS || symbols.some((symbol) => !VALENCES.has(symbol)))
    throw new UserError(`Bonds can be worked out only for small molecules of non-metals; ${advice}.`);
  const bonds = findSingleBonds(structure, symbols);
  if (!raiseOrders(symbols, bonds))
    throw new UserError(
      `No neutral molecule has these bonds: it may be an ion or a radical, or lack hydrogens; ${advice}.`,
    );
  return spell(symbols, bonds);
}
