import type { Mat3, Vec3 } from './vector.ts';

/** xx, yy, zz, yz, xz, xy */
export type Voigt = readonly [number, number, number, number, number, number];

/** In eV/Å³. */
export const GIGAPASCAL = 1 / 160.21766208;

/** What a potential or a DFT code says of one structure. */
export interface Calculation {
  /** eV, for the whole cell, without corrections. */
  readonly energy: number;
  /** eV/Å, [sites, 3]. */
  readonly forces: Float64Array;
  /** eV/Å³, positive under tension. Null unless the structure repeats along all three axes. */
  readonly stress: Voigt | null;
}

/** Of the symmetric part. */
export function toVoigt([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]: Mat3): Voigt {
  return [xx, yy, zz, (yz + zy) / 2, (xz + zx) / 2, (xy + yx) / 2];
}

export function fromVoigt([xx, yy, zz, yz, xz, xy]: Voigt): Mat3 {
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
}

/** The length of the longest row of [n, 3]. */
export function largestForce(forces: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < forces.length; at += 3)
    largest = Math.max(largest, forces[at] ** 2 + forces[at + 1] ** 2 + forces[at + 2] ** 2);
  return Math.sqrt(largest);
}

/** How a DFT run was set up, as far as its output says. Only energies of one method can be compared. */
export interface Method {
  /** "VASP", "Quantum ESPRESSO", "CASTEP", "FHI-aims", "CP2K" or "LAMMPS". */
  readonly code: string;
  /** In the field's usual spelling: "PBE", "PBEsol", "LDA", "r2SCAN", "HSE06", "PBE+D3". */
  readonly functional?: string;
  /** Of the plane waves, in eV. */
  readonly cutoff?: number;
  /** As the code names them, such as "PAW_PBE Fe_pv 06Sep2000". */
  readonly pseudopotentials?: readonly string[];
  /** U − J in eV, by element symbol, where it is not zero. Empty for a run that is known to have none. */
  readonly hubbardU?: Readonly<Record<string, number>>;
  readonly spinPolarized?: boolean;
  /** The number of k-points along each reciprocal axis. */
  readonly kMesh?: Vec3;
}

/** What a file says was computed for one structure. Any part may be missing. Units and signs are those of `Calculation`. */
export interface ComputedValues {
  /** Extrapolated to zero smearing, where the code does that. */
  readonly energy?: number;
  /** eV. The energy whose derivatives the forces are. */
  readonly freeEnergy?: number;
  readonly forces?: Float64Array;
  readonly stress?: Voigt;
  /** µB, [sites] if collinear, else Cartesian, [sites, 3]. */
  readonly magneticMoments?: Float64Array;
  /** Whether the electrons of this step reached self-consistency. */
  readonly converged?: boolean;
  readonly method?: Method;
  /** What the input called the run: VASP's SYSTEM, or pw.x's title. */
  readonly title?: string;
}
