// The library's public types for properties, dynamics, searches and building. Whatever is here is kept in every later release.
import type { Assessment, AssessOptions, PotentialOptions, Structure, Vector } from './types.ts';

export interface Check {
  /** Null where it could not be decided. */
  readonly stable: boolean | null;
  /** The finding, in words. */
  readonly summary: string;
}

interface Examined extends Check {
  readonly id: string;
  readonly formula: string;
  readonly warnings: readonly string[];
}

/** Stiffnesses are in GPa. */
export interface Elasticity extends Examined {
  /** 6 × 6, in the order xx, yy, zz, yz, xz, xy and the structure's own axes. */
  readonly tensor: readonly (readonly number[])[];
  /** Hill's averages. */
  readonly bulkModulus: number;
  readonly shearModulus: number;
  readonly youngsModulus: number;
  readonly poissonRatio: number;
  /** Birch–Murnaghan, in Å³/atom and eV/atom. */
  readonly equationOfState: {
    readonly volume: number;
    readonly energy: number;
    readonly bulkModulus: number;
    readonly bulkModulusDerivative: number;
    readonly points: readonly { readonly volume: number; readonly energy: number }[];
  } | null;
}

export interface PhononOptions extends PotentialOptions {
  /** Follow the lowest imaginary mode downhill. */
  readonly follow?: boolean;
}

/** Frequencies are in THz, and negative if imaginary. Amounts are for a mole of the structure's cells. */
export interface Phonons extends Examined {
  readonly lowestFrequency: number;
  /** At 300 K, in J/K. */
  readonly heatCapacity: number;
  /** Along the standard path, whose special points have a name. */
  readonly dispersion: readonly {
    readonly distance: number;
    readonly name?: string;
    readonly frequencies: readonly number[];
  }[];
  readonly densityOfStates: { readonly frequencies: readonly number[]; readonly states: readonly number[] };
  /** In K, J/K, J/K and kJ. */
  readonly thermal: readonly Readonly<
    Record<'temperature' | 'heatCapacity' | 'entropy' | 'freeEnergy', number>
  >[];
  /** Where that mode leads, with `follow`. */
  readonly distorted: Structure | null;
}

export interface Report extends Assessment {
  readonly mechanical: Check;
  readonly dynamic: Check;
  /** The text of an HTML file that needs no other. */
  readonly page: string;
}

export interface DynamicsOptions extends PotentialOptions {
  /** Constant energy, temperature or pressure; "nvt" if absent. */
  readonly ensemble?: 'nve' | 'nvt' | 'npt';
  /** K; 300 if absent. */
  readonly temperature?: number;
  /** GPa; 0 if absent. */
  readonly pressure?: number;
  /** 2 if absent. */
  readonly picoseconds?: number;
  /** fs; 1 if absent. */
  readonly timeStep?: number;
  /** Steps from one frame to the next; 10 if absent. */
  readonly every?: number;
  /** Repeat the cell until it is this many Å wide. */
  readonly width?: number;
  readonly seed?: number;
  /** The `checkpoint` of a frame, to go on from it with the same options. */
  readonly resume?: string;
}

export interface DynamicsFrame {
  /** ps */
  readonly time: number;
  readonly structure: Structure;
  /** eV: the potential energy, and the total with that of the thermostat and the barostat. */
  readonly energy: number;
  readonly conservedEnergy: number;
  /** K */
  readonly temperature: number;
  readonly checkpoint: string;
}

export interface ExploreOptions extends AssessOptions {
  /** 2 if absent. */
  readonly minutes?: number;
  /** Also end after this many. */
  readonly candidates?: number;
  readonly seed?: number;
  /** If false, it tries only random structures. */
  readonly prototypes?: boolean;
  /** Ends the search, which still gives what it has found. */
  readonly signal?: AbortSignal;
}

export interface Finding extends Assessment {
  /** "random", "ordering", or the prototype that first led to it. */
  readonly origin: string;
  readonly timesFound: number;
}

export interface CrystalRecipe {
  /** Such as "P42/mnm", 136 or "Fd-3m:2". */
  readonly spaceGroup: string | number;
  /** The lattice constants that the group leaves free, in Å and degrees. */
  readonly cell: readonly number[];
  /** Such as "O 4f 0.305", "Mg 1/3 2/3 1/4", or "Fe:0.5 4a" for half an atom. */
  readonly sites: readonly string[];
}

export interface SlabOptions {
  /** Of the structure's own cell. */
  readonly miller: Vector;
  /** Å; 10 and 15 if absent. */
  readonly thickness?: number;
  readonly vacuum?: number;
  /** Where the crystal is cut, as a share of one layer. */
  readonly shift?: number;
}
