import { atomicNumberOf } from '../chem/elements.ts';
import { latticeFromParameters } from '../chem/lattice.ts';
import { expandAsymmetricUnit } from '../chem/symmetry-expansion.ts';
import type { Vec3 } from '../chem/vector.ts';
import type { StructureRecord } from '../formats/records.ts';
import { operationsOf, settingsOfName } from '../symmetry/settings.ts';

/** A structure type: its space group, and one position for each element in the order of the formula. */
interface Prototype {
  readonly group: string;
  /** `u` is the type's one free coordinate, if it has one. */
  positions(u: number): readonly Vec3[];
}

const [THIRD, TWO_THIRDS] = [1 / 3, 2 / 3];
const ORIGIN: Vec3 = [0, 0, 0];
const CENTRE: Vec3 = [0.5, 0.5, 0.5];
const QUARTER: Vec3 = [0.25, 0.25, 0.25];

// prettier-ignore
const PROTOTYPES = {
  fcc: { group: 'Fm-3m', positions: () => [ORIGIN] },
  bcc: { group: 'Im-3m', positions: () => [ORIGIN] },
  hcp: { group: 'P63/mmc', positions: () => [[THIRD, TWO_THIRDS, 0.25]] },
  diamond: { group: 'Fd-3m:1', positions: () => [ORIGIN] },
  graphite: { group: 'P63/mmc', positions: () => [[0, 0, 0.25], [THIRD, TWO_THIRDS, 0.25]] },
  'rock-salt': { group: 'Fm-3m', positions: () => [ORIGIN, CENTRE] },
  'caesium-chloride': { group: 'Pm-3m', positions: () => [ORIGIN, CENTRE] },
  'zinc-blende': { group: 'F-43m', positions: () => [ORIGIN, QUARTER] },
  wurtzite: { group: 'P63mc', positions: (u) => [[THIRD, TWO_THIRDS, 0], [THIRD, TWO_THIRDS, u]] },
  fluorite: { group: 'Fm-3m', positions: () => [ORIGIN, QUARTER] },
  rutile: { group: 'P42/mnm', positions: (u) => [ORIGIN, [u, u, 0]] },
  perovskite: { group: 'Pm-3m', positions: () => [ORIGIN, CENTRE, [0.5, 0.5, 0]] },
  spinel: { group: 'Fd-3m:2', positions: (u) => [[0.125, 0.125, 0.125], CENTRE, [u, u, u]] },
  pyrite: { group: 'Pa-3', positions: (u) => [ORIGIN, [u, u, u]] },
  molybdenite: { group: 'P63/mmc', positions: (u) => [[THIRD, TWO_THIRDS, 0.25], [THIRD, TWO_THIRDS, u]] },
  'layered-oxide': { group: 'R-3m:H', positions: (u) => [ORIGIN, [0, 0, 0.5], [0, 0, u]] },
  auricupride: { group: 'Pm-3m', positions: () => [[0, 0.5, 0.5], ORIGIN] },
} satisfies Record<string, Prototype>;

type Crystal = readonly [formula: string, type: keyof typeof PROTOTYPES, a: number, c?: number, u?: number];

/** Lattice constants in Å, at room temperature. */
// prettier-ignore
const CRYSTALS: readonly Crystal[] = [
  ['NaCl', 'rock-salt', 5.64], ['MgO', 'rock-salt', 4.212], ['LiF', 'rock-salt', 4.027], ['PbS', 'rock-salt', 5.936],
  ['TiN', 'rock-salt', 4.24], ['CsCl', 'caesium-chloride', 4.123], ['NiAl', 'caesium-chloride', 2.887],
  ['SrTiO3', 'perovskite', 3.905], ['BaZrO3', 'perovskite', 4.193], ['KMgF3', 'perovskite', 3.989],
  ['TiO2', 'rutile', 4.594, 2.959, 0.305], ['SnO2', 'rutile', 4.737, 3.186, 0.307],
  ['CaF2', 'fluorite', 5.463], ['CeO2', 'fluorite', 5.411],
  ['GaAs', 'zinc-blende', 5.653], ['ZnS', 'zinc-blende', 5.409], ['SiC', 'zinc-blende', 4.36],
  ['ZnO', 'wurtzite', 3.25, 5.207, 0.382], ['GaN', 'wurtzite', 3.189, 5.185, 0.377],
  ['MgAl2O4', 'spinel', 8.083, 8.083, 0.2624], ['FeS2', 'pyrite', 5.418, 5.418, 0.385],
  ['MoS2', 'molybdenite', 3.16, 12.294, 0.621], ['LiCoO2', 'layered-oxide', 2.816, 14.054, 0.24],
  ['C', 'diamond', 3.567], ['Si', 'diamond', 5.431], ['Ge', 'diamond', 5.658], ['C', 'graphite', 2.464, 6.711],
  ['Al', 'fcc', 4.05], ['Ni', 'fcc', 3.524], ['Cu', 'fcc', 3.615], ['Ag', 'fcc', 4.086], ['Au', 'fcc', 4.078],
  ['Pt', 'fcc', 3.924], ['Fe', 'bcc', 2.867], ['W', 'bcc', 3.165], ['Mg', 'hcp', 3.209, 5.211],
  ['Ti', 'hcp', 2.951, 4.684], ['Cu3Au', 'auricupride', 3.749], ['Ni3Al', 'auricupride', 3.572],
];

function build([formula, type, a, c = a, u = 0]: Crystal): StructureRecord {
  const prototype: Prototype = PROTOTYPES[type];
  const [setting] = settingsOfName(prototype.group);
  const isHexagonal = setting.number >= 143 && setting.number <= 194;
  const lattice = latticeFromParameters({ lengths: [a, a, c], angles: [90, 90, isHexagonal ? 120 : 90] });
  if (lattice === undefined) throw new Error(`The sample ${formula} has no cell.`);
  const numbers = (formula.match(/[A-Z][a-z]?/g) ?? []).flatMap((symbol) => atomicNumberOf(symbol) ?? []);
  const rows = prototype.positions(u).map((fractional, index) => ({
    fractional,
    atomicNumber: numbers[index % numbers.length],
    occupancy: 1,
  }));
  return {
    id: `${formula}-${type}`,
    structure: expandAsymmetricUnit(rows, operationsOf(setting), lattice).structure,
    labels: new Map([['structure_type', type]]),
    warnings: [],
  };
}

export function textbookCrystals(): StructureRecord[] {
  return CRYSTALS.map(build);
}
